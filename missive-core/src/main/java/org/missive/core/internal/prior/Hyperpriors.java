package org.missive.core.internal.prior;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.LogBeta;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;

/** A graph with its hyperparameters' priors rewritten, as methods other than mean field need them. */
public final class Hyperpriors {
    private Hyperpriors() {}

    /**
     * A prior that is uniform in a covariance's coordinates, for point beliefs. It makes the bound a likelihood. A matrix
     * also gets −½ ε tr Σ⁻¹, which stops a singular fit at a correlation of about 0.999, while its inverse still has
     * digits; that moves the likelihood by about 10⁻³.
     */
    private record Flat(CovarianceNode covariance) implements Fragment {
        private static final double BARRIER = 1e-7; // keeps a flat prior from reaching a singular matrix

        /** Keeps a variance that the data put at zero from falling until it underflows. */
        private static final double LONE_BARRIER = 1e-24;

        @Override
        public List<Edge<?>> edges() {
            return List.of(new Edge<>(covariance, (state, inbox) -> {
                inbox.flatten();
                inbox.add(0, barrier());
            }));
        }

        @Override
        public double expectedLogFactor(State state) {
            return atBarrier(state) - state.get(covariance).entropy();
        }

        double atBarrier(State state) {
            return -0.5 * state.get(covariance).meanTrace(barrier());
        }

        private double[] barrier() {
            return Matrices.diagonal(
                    Vectors.filled(covariance.order(), covariance.order() > 1 ? BARRIER : LONE_BARRIER));
        }
    }

    /** The graph with no priors on its hyperparameters, and with more fragments. */
    public static FactorGraph flat(FactorGraph graph, Fragment... more) {
        List<Fragment> fragments = new ArrayList<>(graph.fragments());
        fragments.removeIf(
                fragment -> fragment.edges().stream().noneMatch(edge -> edge.node() instanceof CoefficientNode));
        for (Hyperparameter<?, ?> node : graph.hyperparameters()) {
            if (node instanceof CovarianceNode covariance) {
                fragments.add(new Flat(covariance));
            }
        }
        fragments.addAll(List.of(more));
        return new FactorGraph(fragments, graph.hyperparameters());
    }

    /** The terms by which a {@link #flat} graph keeps its covariance matrices from being singular. */
    public static double barriers(FactorGraph flat, State state) {
        return flat.fragments().stream()
                .mapToDouble(fragment -> fragment instanceof Flat prior ? prior.atBarrier(state) : 0)
                .sum();
    }

    /** The graph with each lone variance's auxiliary scale integrated out, which leaves a half-t {@link ScalePrior}. */
    public static FactorGraph marginal(FactorGraph graph) {
        List<Fragment> fragments = new ArrayList<>(graph.fragments());
        for (Fragment fragment : graph.fragments()) {
            if (fragment instanceof IteratedInverseWishart iterated
                    && iterated.covariance().order() == 1) {
                for (Fragment other : graph.fragments()) {
                    if (other instanceof InverseWishartPrior parent
                            && parent.degreesOfFreedom() == 1
                            && iterated.auxiliaries().contains(parent.covariance())) {
                        fragments.removeAll(List.of(iterated, parent));
                        fragments.add(new ScalePrior(
                                iterated.covariance(), halfT(iterated.degreesOfFreedom(), parent.scale()[0])));
                    }
                }
            }
        }
        return new FactorGraph(fragments, graph.hyperparameters());
    }

    /** The log density with ν degrees of freedom and scale A, given ν and 1/(νA²). */
    private static DoubleUnaryOperator halfT(double degrees, double rate) {
        double constant = Math.log(2) + 0.5 * Math.log(rate) - LogBeta.value(0.5 * degrees, 0.5);
        return sd -> constant - 0.5 * (degrees + 1) * Math.log(1 + rate * sd * sd);
    }
}
