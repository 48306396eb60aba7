package org.missive.core.internal.schedule;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.util.Workers;

/** A sweep that visits a graph's nodes and sites in a fixed order. */
final class InOrder implements Schedule {
    private final FactorGraph graph;
    private final Visit[] visits;

    /** A site or a node. They are told apart once, since that test is expensive beside a small graph's sweep. */
    private record Visit(
            @Nullable SiteFragment<?> site, @Nullable Node<?, ?> node) {}

    InOrder(FactorGraph graph, List<Slot<?>> order) {
        this.graph = graph;
        visits = order.stream()
                .map(slot -> slot instanceof SiteFragment<?> site
                        ? new Visit(site, null)
                        : new Visit(null, (Node<?, ?>) slot))
                .toArray(Visit[]::new);
    }

    @Override
    public void sweep(State state, double length) {
        for (Visit visit : visits) {
            Workers.checkInterrupted();
            if (visit.site != null) {
                refresh(visit.site, state, length);
            } else {
                graph.update(Objects.requireNonNull(visit.node), state);
            }
        }
    }

    /** A site's term is exact only when it is fresh, so the objective is taken on a copy with fresh sites. */
    @Override
    public double objective(State state) {
        State fresh = graph.sites().isEmpty() ? state : state.copy();
        for (SiteFragment<?> site : graph.sites()) {
            refresh(site, fresh, 1);
        }
        return graph.bound(fresh);
    }

    @Override
    public boolean bounded() {
        return graph.sites().stream().allMatch(SiteFragment::bounded);
    }

    private static <S> void refresh(SiteFragment<S> site, State state, double length) {
        S proposed = site.refresh(state);
        state.set(site, length < 1 ? site.between(state.get(site), proposed, length) : proposed);
    }
}
