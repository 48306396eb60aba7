package org.missive.core.internal.fragment;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;

/**
 * A {@link ShrinkagePrior} in a Gibbs sampler. Each coefficient has a latent part of the mixture, or the spike, given which
 *
 * <pre>log f = Σⱼ log N(uⱼ; 0, σ²tⱼ) + k log ρ + (K − k) log(1 − ρ)</pre>
 *
 * where k coefficients are outside the spike. The parts are drawn in turn with all coefficients integrated out, so that one
 * of two rival columns can take the other's place; the coefficients must be the next node drawn.
 */
public final class SampledShrinkage implements Fragment, Slot<double[]>, ConditionalDraw {

    /** The spike is a normal this narrow, in standardized units. */
    public static final double SPIKE_SD = 3e-5;

    private static final double SPIKE_PRECISION = 1 / (SPIKE_SD * SPIKE_SD);

    private final ShrinkagePrior prior;
    private final Supplier<FactorGraph> graph;

    /** Takes a prior on coefficients in the root, and the graph that this will be part of. */
    public SampledShrinkage(ShrinkagePrior prior, Supplier<FactorGraph> graph) {
        this.prior = prior;
        this.graph = graph;
    }

    /** Each coefficient's tⱼ, which is zero in the spike. */
    @Override
    public double[] initial() {
        return Vectors.filled(prior.indices.length, 1);
    }

    private double precision(State state, double part) {
        return Math.min(state.get(prior.variance).meanInverse(0, 0) / part, SPIKE_PRECISION);
    }

    @Override
    public void draw(State state, Randomness random) {
        State given = state.copy();
        graph.get().update(prior.coefficients, given);
        double[] mean = prior.means(given);
        double[] covariance = prior.covariance(given);
        double[] parts = state.get(this).clone();
        for (int j = 0; j < parts.length; j++) {
            double spread = covariance[j * parts.length + j];
            double before = precision(state, parts[j]);
            parts[j] =
                    prior.tilted(state, 1 / spread - before, mean[j] / spread).drawPart(random);
            PriorSites.absorb(mean, covariance, j, precision(state, parts[j]) - before, 0);
        }
        state.set(this, parts);
    }

    /** The variance and the odds are drawn by slice moves on the factor itself, so they need no messages. */
    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>();
        edges.add(new Edge<>(prior.coefficients, (state, inbox) -> {
            double[] parts = state.get(this);
            for (int j = 0; j < parts.length; j++) {
                inbox.addPrecision(prior.indices[j], prior.indices[j], precision(state, parts[j]));
            }
        }));
        prior.otherEdges().forEach(edge -> edges.add(silent(edge)));
        return edges;
    }

    private static <I> Edge<I> silent(Edge<I> edge) {
        return new Edge<>(edge.node(), (state, inbox) -> {});
    }

    @Override
    public double expectedLogFactor(State state) {
        double[] parts = state.get(this);
        double[] values = prior.means(state);
        double rate = prior.inclusion(state);
        double sum = 0;
        for (int j = 0; j < parts.length; j++) {
            double precision = precision(state, parts[j]);
            sum += 0.5 * (Math.log(precision) - Normal.LOG_TWO_PI - precision * values[j] * values[j])
                    + Math.log(parts[j] > 0 ? rate : 1 - rate);
        }
        return sum;
    }
}
