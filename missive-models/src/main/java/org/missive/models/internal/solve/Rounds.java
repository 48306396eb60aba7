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
import org.missive.models.internal.belief.SampledField;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.belief.Web;
import org.missive.models.internal.factor.Assembly;

/**
 * The sweeps of one run. Coordinate ascent crawls along ridges, so now and then a sweep is followed by a leap in the
 * direction that it took, which is kept if it gains: the pattern search of Honkela, Valpola and Karhunen (2003),
 * "Accelerating cyclic update algorithms for parameter estimation by pattern searches".
 */
final class Rounds implements Schedule {
    private static final int FIRST_LEAP = 16;
    private static final int LEAP_EVERY = 4;
    private static final double LONGEST_LEAP = 1000;

    private final Updater updater;
    private final Assembly assembly;
    private final List<Unknown<?, ?>> order;
    private final List<Site<?>> sites;
    private final boolean bounded;
    private List<Unknown<?, ?>> prelude;
    private int sweeps;
    private double leap = 4;
    private boolean stuck;

    /** Takes the nodes to update once at first, those to update in every sweep, and the sites to refresh before each. */
    Rounds(Updater updater, List<Unknown<?, ?>> prelude, List<Unknown<?, ?>> order, List<Site<?>> sites) {
        this.updater = updater;
        this.assembly = updater.assembly();
        this.prelude = prelude;
        this.order = order;
        this.sites = sites;
        this.bounded = sites.isEmpty()
                && order.stream()
                        .noneMatch(node -> node instanceof SampledField || (node instanceof Web web && !web.exact()));
    }

    Run run(State start, Sweeps.Goal goal) {
        Run run = Sweeps.run(this, start, goal);
        boolean unsettled = stuck
                || assembly.choosers().nodes().stream()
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
        State before = bounded && ++sweeps >= FIRST_LEAP && sweeps % LEAP_EVERY == 0 ? state.copy() : null;
        cycle(prelude, state);
        prelude = List.of();
        sites.forEach(site -> site.moveIn(state, length));
        stuck = !cycle(order, state);
        if (before != null) {
            leap = leap(before, state) ? Math.min(2 * leap, LONGEST_LEAP) : Math.max(leap / 3, 2);
        }
    }

    private boolean cycle(List<? extends Unknown<?, ?>> nodes, State state) {
        boolean moved = true;
        for (Unknown<?, ?> node : nodes) {
            moved &= updater.update(node, state);
        }
        return moved;
    }

    private boolean leap(State before, State state) {
        double reached = objective(state);
        State trial = state.copy();
        try {
            order.forEach(node -> extend(node, before, trial));
            cycle(assembly.choosers().nodes(), trial);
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
            state.set(node, node.beyond(before.get(node), later, leap));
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
        sites.forEach(site -> site.refresh(fresh, 1));
        return assembly.graph().bound(fresh);
    }

    @Override
    public boolean bounded() {
        return bounded;
    }
}
