package org.missive.regression.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.regression.internal.term.LinearTerm;

/**
 * A population-level coefficient in the data's units: shift + combinationᵀθ for model coefficients θ.
 *
 * @param index the model coefficient that stands for it
 * @param constant whether it is an intercept, or a level of the factor that takes the intercept's place
 */
public record Coefficient(String name, int index, SparseVector combination, double shift, boolean constant) {
    static List<Coefficient> of(LinearPredictor predictor) {
        Layout layout = predictor.layout();
        List<LinearTerm> terms = layout.terms().linear();
        Map<Integer, Double> centring = new HashMap<>();
        for (int t = 0; t < terms.size(); t++) {
            for (int k = 0; k < terms.get(t).scales().length; k++) {
                if (terms.get(t).centres()[k] != 0) {
                    double weight = -predictor.scale()
                            * terms.get(t).centres()[k]
                            / terms.get(t).scales()[k];
                    centring.put(layout.linear(t).model() + k, weight);
                }
            }
        }
        List<Coefficient> coefficients = new ArrayList<>();
        for (int t = 0; t < terms.size(); t++) {
            boolean constant = t == layout.constantTerm();
            for (int k = 0; k < terms.get(t).scales().length; k++) {
                int index = layout.linear(t).model() + k;
                Map<Integer, Double> weights = new HashMap<>(constant ? centring : Map.of());
                weights.put(index, predictor.scale() / terms.get(t).scales()[k]);
                String name = predictor.named(terms.get(t).product().name(k));
                coefficients.add(new Coefficient(
                        name, index, SparseVector.of(weights), constant ? predictor.centre() : 0, constant));
            }
        }
        return List.copyOf(coefficients);
    }
}
