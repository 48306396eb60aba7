package org.missive.regression.internal.posterior;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.ScalarNode;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;

/** The marginal posterior of every named parameter. */
public final class Marginals {
    private Marginals() {}

    public static Map<String, Marginal> of(Fitted fitted) {
        Map<String, Marginal> marginals = new LinkedHashMap<>();
        for (Coefficient coefficient : fitted.coefficients()) {
            marginals.put(
                    coefficient.name(),
                    fitted.marginal(coefficient.combination()).affine(coefficient.shift(), 1));
        }
        marginals.putAll(SparseCoefficients.marginals(fitted));
        List<String> names = new NamedHyperparameters(fitted.nodes()).names();
        Map<String, Marginal> exact = fitted.posterior().hyperparameters() instanceof Hyperposterior.Factorized field
                ? closedForms(fitted.nodes(), field.beliefs())
                : fitted.posterior().hyperparameters() instanceof Hyperposterior.Wald wald
                        ? WaldMarginals.of(fitted.nodes(), wald)
                        : Map.of();
        double[][] samples = exact.size() < names.size() ? samples(fitted, names.size()) : new double[0][];
        for (int k = 0; k < names.size(); k++) {
            Marginal known = exact.get(names.get(k));
            if (marginals.put(names.get(k), known != null ? known : QuantileMarginal.ofDraws(samples[k])) != null) {
                throw new BadInputException(
                        names.get(k),
                        "a term has the name of one of the family's parameters; write I(" + names.get(k) + ")");
            }
        }
        return marginals;
    }

    private static Map<String, Marginal> closedForms(Nodes nodes, State beliefs) {
        Map<String, Marginal> exact = new HashMap<>();
        for (Nodes.Variation variation : nodes.variations()) {
            for (int k = 0; k < variation.units().length; k++) {
                Marginal standardized = beliefs.get(variation.node()).standardDeviation(k);
                exact.put(
                        variation.sdName(k),
                        QuantileMarginal.scaled(standardized, variation.units()[k]));
            }
        }
        for (Nodes.FamilyParameter parameter : nodes.family()) {
            Marginal standardized = parameter.node() instanceof ScalarNode scalar
                    ? NormalMixture.of(
                                    beliefs.get(scalar).mean(),
                                    beliefs.get(scalar).sd())
                            .through(parameter::value)
                    : beliefs.get((CovarianceNode) parameter.node()).standardDeviation(0);
            exact.put(parameter.name(), QuantileMarginal.scaled(standardized, parameter.unit()));
        }
        return exact;
    }

    private static double[][] samples(Fitted fitted, int count) {
        List<double[]> points = fitted.posterior()
                .hyperparameters()
                .sample(new Randomness(fitted.account().seed()));
        NamedHyperparameters named = new NamedHyperparameters(fitted.nodes());
        double[][] samples = new double[count][points.size()];
        double[] values = new double[count];
        for (int i = 0; i < points.size(); i++) {
            named.write(points.get(i), values, 0);
            for (int k = 0; k < count; k++) {
                samples[k][i] = values[k];
            }
        }
        return samples;
    }
}
