package org.missive.models.internal.solve;

import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.Site;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.schedule.Schedule;
import org.missive.core.internal.schedule.Sweeps;
import org.missive.models.internal.belief.DiscreteClusterNode;
import org.missive.models.internal.belief.SampledField;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.factor.CompiledGraph;

/**
 * The sweeps of one run. Coordinate ascent crawls along ridges, so now and then a sweep is followed by an extrapolation in the
 * direction that it took, which is kept if it gains: the pattern search of Honkela, Valpola and Karhunen (2003),
 * "Accelerating cyclic update algorithms for parameter estimation by pattern searches".
 */
final class PatternSearchSweeps implements Schedule {
    private static final int FIRST_EXTRAPOLATION = 16; // sweeps, after which their direction is steady
    private static final int EXTRAPOLATE_EVERY = 4; // sweeps, since each costs about one
    private static final double LONGEST_EXTRAPOLATION = 1000; // in multiples of a sweep's own move

    private final Updater updater;
    private final CompiledGraph compiled;
    private final List<Unknown<?, ?>> order;
    private final List<Site<?>> sites;
    private final boolean bounded;
    private List<Unknown<?, ?>> prelude;
    private int sweeps;
    private double reach = 4;
    private boolean stuck;

    /** Takes the nodes to update once at first, those to update in every sweep, and the sites to refresh before each. */
    PatternSearchSweeps(Updater updater, List<Unknown<?, ?>> prelude, List<Unknown<?, ?>> order, List<Site<?>> sites) {
        this.updater = updater;
        this.compiled = updater.compiled();
        this.prelude = prelude;
        this.order = order;
        this.sites = sites;
        this.bounded = sites.isEmpty()
                && order.stream()
                        .noneMatch(node -> node instanceof SampledField
                                || (node instanceof DiscreteClusterNode cluster && !cluster.exact()));
    }

    Run run(State start, Sweeps.Goal goal) {
        Run run = Sweeps.run(this, start, goal);
        boolean unsettled = stuck
                || compiled.discreteNodes().nodes().stream()
                        .anyMatch(node -> !run.state().get(node).settled());
        return unsettled && run.outcome().converged()
                ? new Run(
                        run.state(),
                        run.objective(),
                        run.trace(),
                        new Outcome.NotConverged(run.outcome().sweeps(), 0))
                : run;
    }

    @Override
    public void sweep(State state, double length) {
        State before =
                bounded && ++sweeps >= FIRST_EXTRAPOLATION && sweeps % EXTRAPOLATE_EVERY == 0 ? state.copy() : null;
        cycle(prelude, state);
        prelude = List.of();
        sites.forEach(site -> site.moveIn(state, length));
        stuck = !cycle(order, state);
        if (before != null) {
            reach = extrapolate(before, state) ? Math.min(2 * reach, LONGEST_EXTRAPOLATION) : Math.max(reach / 3, 2);
        }
    }

    private boolean cycle(List<? extends Unknown<?, ?>> nodes, State state) {
        boolean moved = true;
        for (Unknown<?, ?> node : nodes) {
            moved &= updater.update(node, state);
        }
        return moved;
    }

    private boolean extrapolate(State before, State state) {
        double reached = objective(state);
        State trial = state.copy();
        try {
            order.forEach(node -> extend(node, before, trial));
            cycle(compiled.discreteNodes().nodes(), trial);
            cycle(order, trial);
        } catch (NotPositiveDefiniteException | BadInputException tooFar) {
            return false;
        }
        boolean gained = objective(trial) > reached;
        if (gained) {
            order.forEach(node -> copy(node, trial, state));
        }
        return gained;
    }

    /** A node that would become improper stays where it is. */
    private <B extends Belief> void extend(Unknown<?, B> node, State before, State state) {
        B later = state.get(node);
        try {
            state.set(node, node.beyond(before.get(node), later, reach));
        } catch (NotPositiveDefiniteException tooFar) {
            state.set(node, later);
        }
    }

    private static <T> void copy(Slot<T> slot, State from, State to) {
        to.set(slot, from.get(slot));
    }

    @Override
    public double objective(State state) {
        State fresh = sites.isEmpty() ? state : state.copy();
        sites.forEach(site -> site.refreshIn(fresh));
        return compiled.graph().bound(fresh);
    }

    @Override
    public boolean bounded() {
        return bounded;
    }
}
