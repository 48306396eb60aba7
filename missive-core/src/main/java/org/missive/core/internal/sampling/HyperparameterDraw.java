package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.SparseGaussianLikelihood;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.InverseWishartPrior;
import org.missive.core.internal.prior.IteratedInverseWishart;
import org.missive.core.internal.prior.ScalePrior;

/**
 * Draws a covariance or a scalar from its conditional distribution: exactly if all its fragments are conjugate, and
 * otherwise by a slice move in each coordinate.
 */
final class HyperparameterDraw<I, B extends Belief> implements ConditionalDraw {
    private final Hyperparameter<I, B> node;
    private final FactorGraph conjugate;
    private final List<Fragment> others = new ArrayList<>();

    HyperparameterDraw(FactorGraph graph, Hyperparameter<I, B> node) {
        this.node = node;
        List<Fragment> known = new ArrayList<>();
        for (Fragment fragment : neighbours(graph, node)) {
            boolean exact = fragment instanceof GaussianLikelihood
                    || fragment instanceof SparseGaussianLikelihood
                    || fragment instanceof GaussianPenalty
                    || fragment instanceof InverseWishartPrior
                    || fragment instanceof IteratedInverseWishart;
            (exact ? known : others).add(fragment);
        }
        conjugate = new FactorGraph(known, List.of(node));
    }

    /** The fragments that a node takes part in. */
    static List<Fragment> neighbours(FactorGraph graph, Node<?, ?> node) {
        return graph.fragments().stream()
                .filter(fragment ->
                        fragment.edges().stream().anyMatch(edge -> edge.node().equals(node)))
                .toList();
    }

    /** Puts the node at a point, and returns the log density of its coordinates under some fragments. */
    private double logDensity(double[] place, List<Fragment> fragments, State state) {
        B point = node.point(place);
        state.set(node, point);
        double sum = point.entropy();
        for (Fragment fragment : fragments) {
            sum += fragment.expectedLogFactor(state);
        }
        return sum;
    }

    @Override
    public void draw(State state, Randomness random) {
        I inbox = conjugate.collect(node, state);
        if (others.isEmpty()) {
            state.set(node, node.point(node.draw(node.belief(inbox), random)));
            return;
        }
        if (inbox instanceof CovarianceNode.Inbox sums
                && node.dimension() == 1
                && others.size() == 1
                && others.get(0) instanceof ScalePrior prior) {
            double next = SliceSampler.next(
                    place -> {
                        double sd = Math.exp(place);
                        return (1 - sums.count()) * place
                                - 0.5 * sums.scatter()[0] / (sd * sd)
                                + prior.logDensity().applyAsDouble(sd);
                    },
                    node.coordinates(state.get(node))[0],
                    3 / Math.sqrt(sums.count() + 1),
                    random);
            state.set(node, node.point(new double[] {next}));
            return;
        }
        List<Fragment> all =
                Stream.concat(others.stream(), conjugate.fragments().stream()).toList();
        double[] place = node.coordinates(state.get(node));
        for (int j = 0; j < place.length; j++) {
            int moving = j;
            place[j] = SliceSampler.next(
                    value -> {
                        place[moving] = value;
                        return logDensity(place, all, state);
                    },
                    place[j],
                    0.5,
                    random);
        }
        state.set(node, node.point(place));
    }
}
