package org.missive.models.internal.statespace;

import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;

/**
 * The states of a linear system: x₀ ~ N(m, V), and xₜ ~ N(A xₜ₋₁, Q). With H = (−A, I) and the window v = (xₜ₋₁, xₜ),
 * each step sends the precision Hᵀ E(Q⁻¹) H to its window, and to Q the count 1 and the scatter H E(vvᵀ) Hᵀ. For EM,
 * m and V are the moments of x₀, and A minimizes the trace of E(Q⁻¹) times the whole scatter.
 */
record LinearSteps(
        LinearModel model,
        BandedNode chain,
        PointNode<StateBelief> start,
        PointNode<RealMatrix> transition,
        CovarianceNode noise)
        implements Fragment {
    private static final int GRID = 64; // cells searched first, since there may be several maxima

    @Override
    public List<Edge<?>> edges() {
        return List.of(
                new Edge<>(chain, this::toChain),
                new Edge<>(noise, (state, inbox) -> inbox.add(steps(), scatter(state))),
                new Edge<>(start, (state, inbox) -> inbox.set(StateBelief.of(state.get(chain), 0, model.states()))),
                new Edge<>(transition, (state, inbox) -> inbox.set(bestTransition(state))));
    }

    @Override
    public double expectedLogFactor(State state) {
        StateBelief prior = state.get(start).value();
        StateBelief first = StateBelief.of(state.get(chain), 0, model.states());
        RealVector gap = first.mean().subtract(prior.mean());
        CovarianceBelief belief = state.get(noise);
        return -0.5
                * (chain.size() * Normal.LOG_TWO_PI
                        + Dense.logDeterminant(prior.covariance())
                        + Dense.inverse(prior.covariance())
                                .multiply(first.covariance().add(gap.outerProduct(gap)))
                                .getTrace()
                        + steps() * belief.meanLogDeterminant()
                        + belief.meanTrace(scatter(state)));
    }

    private int steps() {
        return chain.size() / model.states() - 1;
    }

    private RealMatrix differencer(RealMatrix matrix) {
        int states = model.states();
        RealMatrix differencer =
                Dense.picker(IntStream.range(states, 2 * states).toArray(), 2 * states);
        differencer.setSubMatrix(matrix.scalarMultiply(-1).getData(), 0, 0);
        return differencer;
    }

    private void toChain(State state, BandedNode.Inbox inbox) {
        StateBelief prior = state.get(start).value();
        inbox.addNormal(0, prior.mean().toArray(), Dense.flat(Dense.inverse(prior.covariance())));
        double[] block = Dense.flat(Dense.sandwich(
                differencer(state.get(transition).value()).transpose(),
                Dense.square(state.get(noise).centre().inverse())));
        for (int t = 0; t < steps(); t++) {
            inbox.addBlock(t * model.states(), 1, block);
        }
    }

    private double[] scatter(State state) {
        RealMatrix differencer = differencer(state.get(transition).value());
        Scatter scatter = new Scatter(differencer);
        double[] zero = new double[model.states()];
        for (int t = 0; t < steps(); t++) {
            scatter.add(state.get(chain), t * model.states(), zero);
        }
        return Dense.flat(scatter.total());
    }

    private RealMatrix bestTransition(State state) {
        int states = model.states();
        double[] sum = new double[4 * states * states];
        for (int t = 0; t < steps(); t++) {
            state.get(chain).addSecondMoment(t * states, 1, sum);
        }
        RealMatrix moment = Dense.square(sum);
        LinearModel.Family family = model.method().family();
        if (family == null) {
            return moment.getSubMatrix(states, 2 * states - 1, 0, states - 1)
                    .multiply(Dense.inverse(moment.getSubMatrix(0, states - 1, 0, states - 1)));
        }
        DoubleFunction<RealMatrix> member =
                value -> Dense.checked("transition", family.matrices().apply(value), states, states);
        DoubleUnaryOperator cost = value ->
                state.get(noise).meanTrace(Dense.flat(Dense.sandwich(differencer(member.apply(value)), moment)));
        return member.apply(least(cost, family.least(), family.greatest()));
    }

    /** A grid finds the valley, since the cost of an angle has several, and the root of the slope its bottom. */
    private static double least(DoubleUnaryOperator cost, double low, double high) {
        double cell = (high - low) / GRID;
        double best = IntStream.rangeClosed(0, GRID)
                .mapToObj(k -> Math.min(low + k * cell, high))
                .min(Comparator.comparingDouble(cost::applyAsDouble))
                .orElseThrow();
        double nudge = 1e-4 * cell;
        DoubleUnaryOperator slope = value ->
                cost.applyAsDouble(Math.min(value + nudge, high)) - cost.applyAsDouble(Math.max(value - nudge, low));
        double left = Math.max(low, best - cell);
        double right = Math.min(high, best + cell);
        return slope.applyAsDouble(left) < 0 && slope.applyAsDouble(right) > 0
                ? new BrentSolver(1e-12, 1e-9 * cell, 0).findRoot(slope, left, right)
                : best;
    }
}
