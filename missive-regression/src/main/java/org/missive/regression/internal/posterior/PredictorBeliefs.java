package org.missive.regression.internal.posterior;

import java.util.Arrays;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.LatentSpread;
import org.missive.core.internal.linalg.BlockFactor;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.node.Gaussian;
import org.missive.regression.internal.graph.Nodes;

/** The posterior of a response's predictors, at new rows: in each component of the fit, a Gaussian. */
final class PredictorBeliefs {
    private PredictorBeliefs() {}

    /** The marginal of one predictor, in standardized units. */
    static NormalMixture marginal(Fitted fitted, NewRows.Encoded row) {
        double[] weights = fitted.posterior().weights();
        double[] means = new double[weights.length];
        double[] sds = new double[weights.length];
        for (int k = 0; k < weights.length; k++) {
            Gaussian gaussian = fitted.gaussian(k);
            double variance = gaussian.factor().inverseForm(row.known());
            for (NewRows.NewGroup group : row.newGroups()) {
                variance += betweenGroups(fitted, group, k);
            }
            for (LatentSpread spread : row.spreads()) {
                variance += spread.mean(gaussian);
            }
            means[k] = row.offset() + row.known().dot(gaussian.localMean());
            sds[k] = Math.sqrt(variance);
        }
        return new NormalMixture(weights, means, sds);
    }

    /** The covariance of two different predictors of one row in one component, from the variance of their sum. */
    static double covariance(Fitted fitted, NewRows.Encoded one, NewRows.Encoded other, int component) {
        BlockFactor factor = fitted.gaussian(component).factor();
        double twice = factor.inverseForm(one.known().plus(1, other.known()))
                - factor.inverseForm(one.known())
                - factor.inverseForm(other.known());
        for (NewRows.NewGroup group : one.newGroups()) {
            for (NewRows.NewGroup same : other.newGroups()) {
                if (same.grouping() == group.grouping()) {
                    NewRows.NewGroup sum = new NewRows.NewGroup(
                            group.grouping(), group.label(), Vectors.along(group.columns(), 1, same.columns()));
                    twice += betweenGroups(fitted, sum, component)
                            - betweenGroups(fitted, group, component)
                            - betweenGroups(fitted, same, component);
                }
            }
        }
        return 0.5 * twice;
    }

    private static double betweenGroups(Fitted fitted, NewRows.NewGroup group, int component) {
        State beliefs = fitted.posterior().components().get(component).beliefs();
        double variance = NewCurves.variance(fitted.nodes(), group, beliefs);
        for (Nodes.Variation variation : fitted.nodes().variations()) {
            if (variation.grouping() == group.grouping()) {
                double[] columns = Arrays.copyOfRange(
                        group.columns(),
                        variation.first(),
                        variation.first() + variation.node().order());
                variance += Vectors.dot(
                        columns, Matrices.apply(beliefs.get(variation.node()).typical(), columns));
            }
        }
        return variance;
    }
}
