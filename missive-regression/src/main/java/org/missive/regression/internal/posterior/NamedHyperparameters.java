package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.likelihood.Autoregression;
import org.missive.core.internal.node.CovarianceCoordinates;
import org.missive.regression.internal.graph.Nodes;

/** The hyperparameters that users see, in the data's units: standard deviations, correlations, family parameters. */
public record NamedHyperparameters(Nodes nodes) {
    public List<String> names() {
        List<String> names = new ArrayList<>();
        nodes.variations().forEach(variation -> names.addAll(names(variation)));
        nodes.family().forEach(parameter -> names.add(parameter.name()));
        nodes.serials().forEach(serial -> names.addAll(serial.names()));
        return names;
    }

    /** The standard deviations of one covariance matrix, then its correlations. */
    public static List<String> names(Nodes.Variation variation) {
        List<String> effects = variation.effects();
        List<String> names = new ArrayList<>();
        for (int k = 0; k < effects.size(); k++) {
            names.add(variation.sdName(k));
        }
        for (int i = 0; i < effects.size(); i++) {
            for (int j = i + 1; j < effects.size(); j++) {
                names.add("cor(" + effects.get(i) + "," + effects.get(j) + "|" + variation.group() + ")");
            }
        }
        return names;
    }

    /** Writes the values at the given coordinates, in the order of {@link #names()}, and returns where they end. */
    public int write(double[] coordinates, double[] values, int from) {
        int at = from;
        for (Nodes.Variation variation : nodes.variations()) {
            int order = variation.node().order();
            double[] own = nodes.coordinates().part(variation.node(), coordinates);
            for (int k = 0; k < order; k++) {
                values[at++] = variation.units()[k] * Math.exp(own[k]);
            }
            Arrays.fill(own, 0, order, 0);
            double[] correlations = order == 1
                    ? own
                    : CovarianceCoordinates.toFactor(own, order).matrix();
            for (int i = 0; i < order; i++) {
                for (int j = i + 1; j < order; j++) {
                    values[at++] = correlations[i * order + j];
                }
            }
        }
        double[] family = nodes.values(nodes.family(), coordinates);
        for (int j = 0; j < family.length; j++) {
            values[at++] = nodes.family().get(j).unit() * family[j];
        }
        for (Nodes.Serial serial : nodes.serials()) {
            double[] own = serial.correlations().stream()
                    .mapToDouble(node -> nodes.coordinates().part(node, coordinates)[0])
                    .toArray();
            System.arraycopy(Autoregression.coefficients(own, own.length), 0, values, at, own.length);
            at += own.length;
        }
        return at;
    }
}
