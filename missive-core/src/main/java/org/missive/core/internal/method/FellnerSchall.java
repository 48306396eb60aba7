package org.missive.core.internal.method;

import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.util.Workers;

/**
 * The update of Wood and Fasiolo (2017), "A generalized Fellner-Schall method for smoothing parameter optimization": a
 * variance becomes its coefficients' sum of squares over their effective degrees of freedom. For the noise that is
 * RSS/(n − df). It covers long distances in a step and then slows down, so it starts a search rather than ends one.
 */
public final class FellnerSchall {
    /** The most that a step may change a log standard deviation. */
    private static final double LONGEST_STEP = 1;

    private FellnerSchall() {}

    /** Takes steps from a state with point beliefs, as long as each raises the bound by more than the tolerance. */
    public static State maximize(FactorGraph graph, CoefficientNode coefficients, State start, double tolerance) {
        State state = start.copy();
        graph.updateLatents(state);
        for (double gain = Double.POSITIVE_INFINITY; gain > tolerance; ) {
            Workers.checkInterrupted();
            State next = step(graph, coefficients, state);
            gain = graph.collapsedBound(next) - graph.collapsedBound(state);
            state = gain > 0 ? next : state;
        }
        return state;
    }

    private static State step(FactorGraph graph, CoefficientNode coefficients, State state) {
        State atMean = state.copy();
        atMean.set(coefficients, coefficients.collapsed(state.get(coefficients)));
        State next = state.copy();
        for (Hyperparameter<?, ?> node : graph.hyperparameters()) {
            if (node instanceof CovarianceNode variance && variance.order() == 1) {
                CovarianceNode.Inbox whole = graph.collect(variance, state);
                double precision = state.get(variance).meanInverse(0, 0);
                double squares = graph.collect(variance, atMean).scatter()[0];
                double degrees = whole.count() - precision * (whole.scatter()[0] - squares);
                double move = degrees > 0 && squares > 0 ? 0.5 * Math.log(precision * squares / degrees) : 0;
                next.set(variance, variance.point(new double[] {
                    Math.max(-LONGEST_STEP, Math.min(move, LONGEST_STEP)) - 0.5 * Math.log(precision)
                }));
            }
        }
        try {
            graph.updateLatents(next);
            return next;
        } catch (NotPositiveDefiniteException tooFar) {
            return state;
        }
    }
}
