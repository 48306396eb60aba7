package org.missive.regression.internal.penalty;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.CoefficientPenalty;

/**
 * A penalty's part of a graph.
 *
 * @param indices the model coefficients that it is on
 * @param prior the fragment that sends them their messages
 * @param scales the variances whose priors the model supplies
 * @param others any other hyperparameters
 * @param support the priors of those others
 */
public record Penalized(
        int[] indices,
        CoefficientPenalty prior,
        List<Scale> scales,
        List<Hyperparameter<?, ?>> others,
        List<Fragment> support) {

    /**
     * A variance of penalized coefficients.
     *
     * @param name the name of its square root
     * @param amplitude the typical size of the curve when it is one
     */
    public record Scale(String name, CovarianceNode node, double amplitude) {

        /** A variance that starts where the curve is half as large as the standardized response. */
        static Scale of(String curve, double amplitude) {
            return new Scale("sd(" + curve + ")", new CovarianceNode(1, 0.25 / (amplitude * amplitude)), amplitude);
        }
    }

    public List<Hyperparameter<?, ?>> hyperparameters() {
        List<Hyperparameter<?, ?>> nodes = new ArrayList<>();
        scales.forEach(scale -> nodes.add(scale.node()));
        nodes.addAll(others);
        return nodes;
    }
}
