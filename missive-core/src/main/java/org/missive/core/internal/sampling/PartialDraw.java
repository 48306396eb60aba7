package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.RootTransform;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.core.internal.prior.SummedPenalty;

/** A {@link JointDraw} of some of a node's coefficients, as a smaller node that gets one message besides its priors. */
final class PartialDraw implements Fragment, Slot<QuadraticForm> {
    private final CoefficientNode part;
    private final JointDraw draw;

    /**
     * Plans the draw.
     *
     * @param priors the whole node's fragments on these coefficients, each of a kind that has a {@link #firstIndex}
     * @param place from a coefficient's index in the whole node to that in the pattern; it must keep their order
     */
    PartialDraw(
            FactorGraph graph,
            CoefficientNode whole,
            BlockPattern pattern,
            List<Fragment> priors,
            IntUnaryOperator place) {
        part = new CoefficientNode(pattern, RootTransform.identity(pattern.rootSize()));
        List<Fragment> fragments = new ArrayList<>(graph.fragments());
        fragments.removeAll(HyperparameterDraw.neighbours(graph, whole));
        fragments.add(this);
        priors.forEach(prior -> fragments.add(moved(prior, place)));
        draw = new JointDraw(new FactorGraph(fragments, graph.hyperparameters()), part);
    }

    /** The least index of a prior's coefficients, or −1 if it is not a kind that can be moved to a smaller node. */
    static int firstIndex(Fragment prior) {
        if (prior instanceof GaussianPrior normal) {
            return normal.parts().stream()
                    .mapToInt(one -> one.combination().indices()[0])
                    .min()
                    .orElse(Integer.MAX_VALUE);
        }
        if (prior instanceof GaussianPenalty penalty) {
            return penalty.starts()[0];
        }
        return prior instanceof SummedPenalty summed ? summed.indices()[0] : -1;
    }

    private Fragment moved(Fragment prior, IntUnaryOperator place) {
        UnaryOperator<int[]> all = indices -> Arrays.stream(indices).map(place).toArray();
        if (prior instanceof GaussianPenalty penalty) {
            return new GaussianPenalty(part, all.apply(penalty.starts()), penalty.covariance());
        }
        if (prior instanceof SummedPenalty summed) {
            return new SummedPenalty(part, all.apply(summed.indices()), summed.weights(), summed.variances());
        }
        List<GaussianPrior.Part> parts = new ArrayList<>();
        for (GaussianPrior.Part one : ((GaussianPrior) prior).parts()) {
            SparseVector combination = new SparseVector(
                    all.apply(one.combination().indices()), one.combination().values());
            parts.add(new GaussianPrior.Part(place.applyAsInt(one.coefficient()), combination, one.mean(), one.sd()));
        }
        return new GaussianPrior(part, parts);
    }

    /** Draws the coefficients given a message, over-relaxed from the last ones, and may move their covariances in the state. */
    double[] draw(QuadraticForm message, double[] last, double relaxation, State state, Randomness random) {
        state.set(this, message);
        draw.draw(state, last, relaxation, random);
        return state.get(part).mean();
    }

    /** A message that says nothing yet. */
    @Override
    public QuadraticForm initial() {
        return new QuadraticForm(BlockMatrix.zero(part.pattern()), new double[part.size()], 0);
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(part, (state, inbox) -> inbox.add(1, state.get(this))));
    }

    @Override
    public double expectedLogFactor(State state) {
        return state.get(part).expectation(state.get(this));
    }
}
