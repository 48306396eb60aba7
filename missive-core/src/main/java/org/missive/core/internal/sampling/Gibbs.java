package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.util.Workers;

/**
 * A Gibbs sweep of a graph whose beliefs are all point masses: fragments draw their latent variables, then each latent
 * node and each hyperparameter is drawn given the rest. Threads may share it.
 */
public final class Gibbs {
    /** The turn of a node that is drawn in another's. */
    static final ConditionalDraw DRAWN = (state, random) -> {};

    private final List<ConditionalDraw> turns = new ArrayList<>();

    /**
     * Plans the sweep of a graph that has no {@link #obstacle}.
     *
     * @param given draws that take the place of some nodes' own
     */
    public Gibbs(FactorGraph graph, Map<Node<?, ?>, ConditionalDraw> given) {
        for (Fragment fragment : graph.fragments()) {
            if (fragment instanceof ConditionalDraw own) {
                turns.add(own);
            }
        }
        Stream.concat(graph.latents().stream(), graph.hyperparameters().stream())
                .forEach(node -> turns.add(given.containsKey(node) ? given.get(node) : turn(graph, node)));
    }

    /**
     * The draws that put a sweep on an orthogonalized design; none if the model has no such design.
     *
     * @param graph its first fragment is its rows
     * @param typical a state near the mode
     */
    public static Map<Node<?, ?>, ConditionalDraw> rotated(FactorGraph graph, CoefficientNode node, State typical) {
        SteadyRows rows = SteadyRows.of(graph.fragments().get(0));
        if (rows == null) {
            return Map.of();
        }
        return node.pattern().blocks() > 0
                ? GroupedDraw.of(graph, node, rows, typical)
                : RotatedDraw.of(graph, node, rows, typical);
    }

    /** A fragment that is only approximated, or has a node that cannot be drawn; empty if the graph can be sampled. */
    public static Optional<Fragment> obstacle(FactorGraph graph) {
        return graph.fragments().stream()
                .filter(fragment -> (fragment instanceof SiteFragment<?> && !(fragment instanceof ConditionalDraw))
                        || !fragment.edges().stream()
                                .map(Edge::node)
                                .allMatch(node -> node instanceof ConditionalDraw
                                        || node instanceof CoefficientNode
                                        || node instanceof Hyperparameter<?, ?>))
                .findFirst();
    }

    private static ConditionalDraw turn(FactorGraph graph, Node<?, ?> node) {
        if (node instanceof ConditionalDraw own) {
            return own;
        }
        return node instanceof CoefficientNode coefficients
                ? new JointDraw(graph, coefficients)
                : new HyperparameterDraw<>(graph, (Hyperparameter<?, ?>) node);
    }

    public void sweep(State state, Randomness random) {
        Workers.checkInterrupted();
        for (ConditionalDraw turn : turns) {
            turn.draw(state, random);
        }
    }
}
