package org.missive.regression.internal.inference;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.ThresholdPenalty;
import org.missive.regression.internal.graph.Graphs;

/**
 * The estimates under a thresholding penalty as its slope falls, with the variance parameters held. Each estimate
 * starts the next, which also picks one minimum where there are several. Rows that are not Gaussian get one step of
 * reweighted least squares for each slope.
 */
final class ThresholdPath {
    private static final int MOST_REWEIGHTINGS = 100; // a few are usual

    /** Steps that have not settled after so many are oscillating, and are shortened. */
    private static final int FULL_POLISHES = 8;

    private static final double TOLERANCE = 1e-6; // a change in deviance that moves no printed figure

    private final CompiledModel compiled;
    private final ThresholdPenalty penalty;
    private final PathRows rows;
    private final State state;
    private ThresholdPenalty.View view;
    private double[] values;
    private double misfit;

    /** The local coefficients that the rows' message is made about. */
    private double[] near;

    /** Starts where all the penalty's coefficients are zero, near a solved state. */
    ThresholdPath(CompiledModel compiled, ThresholdPenalty penalty, PathRows rows, State solved) {
        this.compiled = compiled;
        this.penalty = penalty;
        this.rows = rows;
        state = solved.copy();
        values = new double[state.get(penalty.choice()).values().length];
        state.forget(penalty);
        near = state.get(compiled.nodes().coefficients()).localMean();
        view = look();
        state.set(compiled.nodes().coefficients(), view.given().apply(values));
        polish(Double.POSITIVE_INFINITY);
    }

    private ThresholdPenalty.View look() {
        CoefficientNode node = compiled.nodes().coefficients();
        Graphs.of(compiled.nodes(), compiled.priors(), List.of(rows.message(near)))
                .update(node, state);
        return penalty.view(state);
    }

    /** The least slope that keeps all coefficients at zero. */
    double steepest() {
        return view.squares().steepest();
    }

    /** Moves to the estimate at a slope. */
    void step(double slope) {
        step(slope, 1);
    }

    private void step(double slope, double share) {
        CoefficientNode node = compiled.nodes().coefficients();
        if (!rows.isSteady()) {
            near = Vectors.between(near, state.get(node).localMean(), share);
            view = look();
        }
        values = view.squares().descend(slope, values);
        state.set(node, view.given().apply(values));
        misfit = rows.misfit(state);
    }

    /** Repeats the step until the rows' message has settled. */
    void polish(double slope) {
        double before = Double.POSITIVE_INFINITY;
        for (int turn = 0; turn < MOST_REWEIGHTINGS && (turn == 0 || Math.abs(misfit - before) > TOLERANCE); turn++) {
            before = turn == 0 ? before : misfit;
            step(slope, turn < FULL_POLISHES ? 1 : 0.3);
        }
    }

    /** The present estimate, for a penalty that is divided by the given variance, if any. */
    ThresholdPenalty.Choice choice(@Nullable CovarianceNode noise) {
        return ThresholdPenalty.Choice.of(view.squares(), values, noise, state);
    }

    /** The number of coefficients that are not zero. */
    int kept() {
        return (int) Arrays.stream(values).filter(value -> value != 0).count();
    }

    double degrees(double slope) {
        return view.squares().degrees(slope, values);
    }

    double misfit() {
        return misfit;
    }
}
