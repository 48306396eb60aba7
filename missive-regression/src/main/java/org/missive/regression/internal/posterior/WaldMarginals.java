package org.missive.regression.internal.posterior;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.regression.internal.graph.Nodes;

/** Standard errors by the delta method, with intervals that are symmetric in a logarithm or in Fisher's z. */
public final class WaldMarginals {
    private static final double DIFFERENCE = 1e-5; // in coordinates, well above rounding
    private static final double NO_ERROR = 1e-9; // a relative standard error that shows an edge of the range

    private WaldMarginals() {}

    public static Map<String, Marginal> of(Nodes nodes, Hyperposterior.Wald wald) {
        NamedHyperparameters named = new NamedHyperparameters(nodes);
        List<String> names = named.names();
        int n = wald.estimate().length;
        double[] values = new double[names.size()];
        named.write(wald.estimate(), values, 0);
        double[][] slopes = new double[values.length][n];
        double[] moved = new double[values.length];
        for (int j = 0; j < n; j++) {
            double[] place = wald.estimate().clone();
            place[j] += DIFFERENCE;
            named.write(place, moved, 0);
            for (int k = 0; k < values.length; k++) {
                slopes[k][j] = (moved[k] - values[k]) / DIFFERENCE;
            }
        }
        Map<String, Double> floors = new HashMap<>();
        nodes.positiveNames().forEach(name -> floors.put(name, 0.0));
        nodes.family()
                .forEach(parameter ->
                        floors.put(parameter.name(), parameter.unit() * parameter.value(Double.NEGATIVE_INFINITY)));
        Map<String, Marginal> marginals = new HashMap<>();
        for (int k = 0; k < values.length; k++) {
            double error = Math.sqrt(Vectors.dot(slopes[k], Matrices.apply(wald.covariance(), slopes[k])));
            marginals.put(
                    names.get(k),
                    marginal(
                            values[k],
                            error > NO_ERROR * Math.abs(values[k]) ? error : Double.NaN,
                            floors.getOrDefault(names.get(k), Double.NaN),
                            names.get(k).startsWith("cor(")));
        }
        return marginals;
    }

    /** The floor is the least possible value, or not a number if there is none. */
    private static Marginal marginal(double value, double error, double floor, boolean correlation) {
        return new QuantileMarginal(value, error, probability -> {
            double move = error * Normal.quantile(probability);
            if (correlation) {
                return Math.tanh(0.5 * Math.log((1 + value) / (1 - value)) + move / (1 - value * value));
            }
            return Double.isNaN(floor) ? value + move : floor + (value - floor) * Math.exp(move / (value - floor));
        });
    }
}
