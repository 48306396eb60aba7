package org.missive.core.internal.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * A model: its fragments, and the nodes among theirs that are hyperparameters. The others, such as coefficients and
 * auxiliary scales, are latent: every method updates them by message passing, in the order they first appear.
 */
public final class FactorGraph {
    private final List<Fragment> fragments;
    private final List<Hyperparameter<?, ?>> hyperparameters;
    private final List<Node<?, ?>> latents = new ArrayList<>();
    private final List<SiteFragment<?>> sites = new ArrayList<>();
    private final IdentityHashMap<Node<?, ?>, List<Edge<?>>> edges = new IdentityHashMap<>();

    public FactorGraph(List<? extends Fragment> fragments, List<? extends Hyperparameter<?, ?>> hyperparameters) {
        this.fragments = List.copyOf(fragments);
        this.hyperparameters = List.copyOf(hyperparameters);
        for (Node<?, ?> node : hyperparameters) {
            edges.put(node, new ArrayList<>());
        }
        for (Fragment fragment : fragments) {
            if (fragment instanceof SiteFragment<?> site) {
                sites.add(site);
            }
            for (Edge<?> edge : fragment.edges()) {
                if (!edges.containsKey(edge.node())) {
                    latents.add(edge.node());
                }
                edges.computeIfAbsent(edge.node(), node -> new ArrayList<>()).add(edge);
            }
        }
    }

    /** The same graph, in which {@linkplain SiteFragment#isWorkingModel working models} are no longer refreshed. */
    public FactorGraph keepingWorkingModels() {
        if (sites.stream().noneMatch(SiteFragment::isWorkingModel)) {
            return this;
        }
        FactorGraph kept = new FactorGraph(fragments, hyperparameters);
        kept.sites.removeIf(SiteFragment::isWorkingModel);
        return kept;
    }

    public List<Fragment> fragments() {
        return fragments;
    }

    public List<Hyperparameter<?, ?>> hyperparameters() {
        return hyperparameters;
    }

    public List<Node<?, ?>> latents() {
        return Collections.unmodifiableList(latents);
    }

    public List<SiteFragment<?>> sites() {
        return Collections.unmodifiableList(sites);
    }

    /** The sum of fresh messages from all of a node's fragments. */
    @SuppressWarnings("unchecked") // an edge is filed under its own node, whose inbox type it shares
    public <I> I collect(Node<I, ?> node, State state) {
        I inbox = node.emptyInbox();
        for (Edge<?> edge : edges.getOrDefault(node, List.of())) {
            ((Edge<I>) edge).send().accept(state, inbox);
        }
        return inbox;
    }

    /** Refreshes all messages into a node, then its belief. On a conjugate graph this never lowers the bound. */
    public <I, B extends Belief> void update(Node<I, B> node, State state) {
        state.set(node, node.belief(collect(node, state)));
    }

    public void updateLatents(State state) {
        for (Node<?, ?> node : latents) {
            update(node, state);
        }
    }

    public void updateHyperparameters(State state) {
        for (Node<?, ?> node : hyperparameters) {
            update(node, state);
        }
    }

    /** The lower bound on the log evidence: Σ E log factor + Σ entropy. */
    public double bound(State state) {
        double bound = 0;
        for (Fragment fragment : fragments) {
            bound += fragment.expectedLogFactor(state);
        }
        for (Node<?, ?> node : latents) {
            bound += state.get(node).entropy();
        }
        for (Node<?, ?> node : hyperparameters) {
            bound += state.get(node).entropy();
        }
        return bound;
    }

    /** The bound of a state whose latent nodes are all up to date, without computing their covariances. */
    public double collapsedBound(State state) {
        State collapsed = state.copy();
        for (Node<?, ?> node : latents) {
            collapse(node, collapsed);
        }
        return bound(collapsed);
    }

    private static <B extends Belief> void collapse(Node<?, B> node, State state) {
        state.set(node, node.collapsed(state.get(node)));
    }
}
