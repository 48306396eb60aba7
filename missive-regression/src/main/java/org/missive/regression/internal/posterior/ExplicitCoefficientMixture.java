package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockFactor;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.node.Information;

/**
 * The coefficients' posterior where it does not follow from the rows' sums and the priors: equally weighted Gaussians
 * with one precision. Those of a Markov chain are narrow kernels at its draws.
 *
 * @param centres model coefficients
 */
public record ExplicitCoefficientMixture(Information precision, List<double[]> centres) {
    public ExplicitCoefficientMixture {
        if (centres.isEmpty()
                || centres.stream()
                        .anyMatch(centre -> centre.length != precision.node().size())) {
            throw new IllegalArgumentException("the centres do not fit the coefficients");
        }
    }

    /** The components. They have the hyperparameters of a solved one, or those of their own draws. */
    List<Component> components(Component solved, Coordinates coordinates, Hyperposterior hyperparameters) {
        BlockFactor factor = precision.factor();
        List<Component> components = new ArrayList<>();
        for (double[] centre : centres) {
            State beliefs = solved.beliefs().copy();
            beliefs.set(precision.node(), precision.belief(factor, centre));
            if (hyperparameters instanceof Hyperposterior.Chains chains) {
                coordinates.pin(beliefs, chains.points().get(components.size()));
            }
            components.add(new Component(1.0 / centres.size(), beliefs, solved.totals()));
        }
        return components;
    }
}
