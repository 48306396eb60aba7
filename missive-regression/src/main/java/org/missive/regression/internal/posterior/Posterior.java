package org.missive.regression.internal.posterior;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.method.Hyperposterior;

/** The posterior: a mixture of Gaussians for the coefficients, and the hyperparameters' joint distribution. */
public record Posterior(List<Component> components, Hyperposterior hyperparameters) {
    public Posterior {
        components = List.copyOf(components);
    }

    public double[] weights() {
        double[] weights = new double[components.size()];
        Arrays.setAll(weights, k -> components.get(k).weight());
        return weights;
    }
}
