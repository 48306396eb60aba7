package org.missive.models.internal.tracking;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.Progress;
import org.missive.core.internal.chain.ChainNode;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.schedule.Schedule;
import org.missive.core.internal.schedule.Sweeps;
import org.missive.models.internal.volatility.Control;
import org.missive.models.internal.volatility.ControlledVariance;
import org.missive.models.internal.volatility.NormalMoments;

/** A step in which the layers are independent, and are swept from the level up: a set number of times, or until settled. */
final class IteratedStepGraph extends StepGraph {
    private static final Sweeps.Goal GOAL = new Sweeps.Goal(1e-6, 50, Progress.SILENT);

    /** The squared standard score beyond which an observation is first tried as a jump. */
    private static final double SURPRISE = 9;

    private final int iterations;
    private final Schedule upwards;
    private final Schedule whole;

    IteratedStepGraph(Scheme scheme) {
        super(scheme);
        iterations = scheme.method().iterations();
        List<Slot<?>> order = new ArrayList<>(List.of(hierarchy.chains.get(0)));
        if (hierarchy.probit != null) {
            order.addAll(List.of(hierarchy.probit, hierarchy.chains.get(0)));
        }
        if (hierarchy.noise != null) {
            order.addAll(hierarchy.noise.nodes().learned());
        }
        order.addAll(upwardsFrom(0, StepGraph.Updates.REPEATED));
        whole = hierarchy.schedule(order);
        upwards = hierarchy.schedule(upwardsFrom(0, StepGraph.Updates.SINGLE));
    }

    @Override
    Taken solve(State start, FilterState before) {
        hierarchy.updateChains(start, 1);
        guess(start, before.layers().get(0).lags().forecast());
        Run run = iterations > 0 ? Sweeps.repeat(whole, start, iterations) : Sweeps.run(whole, start, GOAL);
        State state = run.state();
        NormalMoments level = NormalMoments.of(state.get(hierarchy.chains.get(0)), 1);
        return new Taken(read(state, before, layer(state, before, 0, level)), -run.objective());
    }

    /** Sweeps tend to confirm where they start, so the regime and the level's step start from the forecast's error. */
    private void guess(State state, NormalMoments forecast) {
        ControlledVariance step = hierarchy.steps.get(0);
        if (hierarchy.noise == null) {
            step.nodes().anticipate(state, control -> 0);
            return;
        }
        double value = state.get(hierarchy.values)[0];
        double square = (value - forecast.mean()) * (value - forecast.mean());
        double other = forecast.variance() + 1 / hierarchy.noise.precisions(state)[0];
        ChainNode<?, ?> above = step.above();
        double upper = above == null ? 0 : state.get(above).mean(1);
        step.nodes().anticipate(state, control -> {
            double total = other + Control.exp(control.meanLog(upper));
            return -0.5 * (Math.log(total) + square / total);
        });
        // From below, sweeps can settle on calling a jump noise. From above they find the jump, if it is one.
        if (above != null && square > SURPRISE * (other + 1 / step.precisions(state)[0])) {
            hierarchy.chains.get(0).place(state, new double[] {forecast.mean(), value}, other / 2);
            upwards.sweep(state, 1);
        }
    }
}
