package org.missive.models.internal.tracking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.schedule.Schedule;
import org.missive.core.internal.schedule.Sweeps;
import org.missive.models.internal.volatility.JointStep;
import org.missive.models.internal.volatility.Parameter;

/** A step in which one {@link JointStep} stands for the level's fragments. One sweep upwards is
 * enough, unless it moves a third layer, which changes the second's cavity. */
final class JointStepGraph extends StepGraph {
    private static final Sweeps.Goal GOAL = new Sweeps.Goal(1e-3, 50, Progress.SILENT);

    /** The move of the third layer, in its standard deviations, that is worth more sweeps. */
    private static final double MOVED = 0.1;

    private final JointStep joint;
    private final Schedule schedule;

    JointStepGraph(Scheme scheme) {
        super(scheme);
        joint = new JointStep(hierarchy.starts.get(0), hierarchy.values, hierarchy.steps.get(0), hierarchy.noise);
        FactorGraph graph = new FactorGraph(
                Stream.concat(Stream.of(joint), hierarchy.aboveLevel()).toList(), List.of());
        List<Slot<?>> order = new ArrayList<>(hierarchy.chains.subList(1, hierarchy.chains.size()));
        Collections.reverse(order);
        order.add(joint);
        hierarchy.chains.stream().skip(1).limit(1).forEach(order::add);
        order.addAll(upwardsFrom(1, StepGraph.Updates.SINGLE));
        schedule = Schedule.of(graph, order);
    }

    /** The free energy is minus the log density with which the observation was forecast. */
    @Override
    Taken solve(State start, FilterState before) {
        schedule.sweep(start, 1);
        double freeEnergy = -start.get(joint).logEvidence();
        State state = movedThirdLayer(start) ? Sweeps.run(schedule, start, GOAL).state() : start;
        JointStep.Match match = state.get(joint);
        if (hierarchy.noise != null) {
            for (Parameter noise : hierarchy.noise.nodes().learned()) {
                hierarchy
                        .chains
                        .get(0)
                        .place(
                                state,
                                Vectors.filled(2, match.level().mean()),
                                match.level().variance());
                hierarchy.graph.update(noise, state);
            }
        }
        Lags lags = before.layers().get(0).lags().advanced(match.level(), match.stepVariance(), /* learning= */ true);
        return new Taken(read(state, before, new FilterState.Layer(lags, match.volatility())), freeEnergy);
    }

    private boolean movedThirdLayer(State state) {
        if (hierarchy.chains.size() < 3) {
            return false;
        }
        ScalarBelief forecast = state.get(hierarchy.starts.get(2));
        return Math.abs(state.get(hierarchy.chains.get(2)).mean(1) - forecast.mean()) > MOVED * forecast.sd();
    }
}
