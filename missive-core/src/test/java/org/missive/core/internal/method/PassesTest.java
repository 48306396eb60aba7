package org.missive.core.internal.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.numerics.StepControl;
import org.missive.core.internal.prior.GaussianPrior;

/** One coefficient with a standard normal prior, and a site whose next shift is a given function of the mean. */
class PassesTest {
    private final CoefficientNode node = CoefficientNode.dense(1);

    private final class Scripted implements SiteFragment<QuadraticForm> {
        private final DoubleUnaryOperator nextShift;
        private final DoubleUnaryOperator meanLog;
        private final StepControl.Guard guard;

        Scripted(DoubleUnaryOperator nextShift, DoubleUnaryOperator meanLog, StepControl.Guard guard) {
            this.nextShift = nextShift;
            this.meanLog = meanLog;
            this.guard = guard;
        }

        private QuadraticForm linear(double shift) {
            return new QuadraticForm(BlockMatrix.zero(node.pattern()), new double[] {shift}, 0);
        }

        @Override
        public QuadraticForm initial() {
            return linear(0.5);
        }

        @Override
        public QuadraticForm refresh(State state) {
            double mean = state.get(node).mean()[0];
            return state.get(node).withExpectation(linear(nextShift.applyAsDouble(mean)), meanLog.applyAsDouble(mean));
        }

        @Override
        public QuadraticForm between(QuadraticForm from, QuadraticForm to, double share) {
            return from.combine(1 - share, share, to);
        }

        @Override
        public boolean bounded() {
            return guard == StepControl.Guard.BOUND;
        }

        @Override
        public List<Edge<?>> edges() {
            return List.of(new Edge<>(node, (state, inbox) -> inbox.add(1, state.get(this))));
        }

        @Override
        public double expectedLogFactor(State state) {
            return state.get(node).expectation(state.get(this));
        }
    }

    private Run run(Scripted site) {
        FactorGraph graph = new FactorGraph(
                List.of(site, new GaussianPrior(node, List.of(GaussianPrior.Part.on(0, 0, 1)))), List.of());
        Function<State, Run> solver = state -> {
            graph.updateLatents(state);
            return new Run(state, graph.bound(state), List.of(), new Outcome.Converged(1));
        };
        return new Passes(graph, solver, Passes.Goal.within(1e-10, Progress.SILENT)).run(new State());
    }

    /** The factor is −3(m − 1)²/2, so full steps m ← 3(1 − m) oscillate away from the fixed point at 3/4. */
    @Test
    void anOscillationIsDampedWithOrWithoutABound() {
        for (StepControl.Guard guard : StepControl.Guard.values()) {
            Run run = run(new Scripted(mean -> 3 * (1 - mean), mean -> -1.5 * (mean - 1) * (mean - 1), guard));
            assertThat(run.outcome().converged()).as(guard.name()).isTrue();
            assertThat(run.state().get(node).mean()[0]).isCloseTo(0.75, within(1e-4));
        }
    }

    @Test
    void aBoundThatEveryStepLowersIsReportedAsNotConverged() {
        Run run = run(new Scripted(mean -> mean + 10, mean -> -100 * mean, StepControl.Guard.BOUND));
        assertThat(run.outcome().converged()).isFalse();
        assertThat(run.outcome().sweeps()).isLessThan(20);
        assertThat(run.state().get(node).mean()[0]).isEqualTo(0.5);
    }

    @Test
    void aSiteMovesAShareOfTheWay() {
        Scripted site = new Scripted(mean -> 2.5, mean -> 0, StepControl.Guard.BOUND);
        State state = new State();
        site.moveIn(state, 0.25);
        assertThat(state.get(site).shift()[0]).isEqualTo(1);
    }
}
