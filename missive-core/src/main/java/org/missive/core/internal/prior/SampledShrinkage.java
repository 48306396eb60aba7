package org.missive.core.internal.prior;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.Information;

/**
 * A {@link ShrinkagePrior} in a Gibbs sampler. Each coefficient has a latent part of the mixture, or the spike, given which
 *
 * <pre>log f = Σⱼ log N(uⱼ; 0, σ²tⱼ) + k log ρ + (K − k) log(1 − ρ)</pre>
 *
 * where k coefficients are outside the spike. The parts are drawn in turn with all coefficients integrated out, so that one
 * of two rival columns can take the other's place; the coefficients must be the next node drawn.
 * In a curve for each group only the group's own are integrated out, given a fresh draw of the rest.
 */
public final class SampledShrinkage implements Fragment, Slot<double[]>, ConditionalDraw {

    /** The spike is a normal this narrow, in standardized units. */
    public static final double SPIKE_SD = 3e-5;

    private static final double SPIKE_PRECISION = 1 / (SPIKE_SD * SPIKE_SD);

    private final ShrinkagePrior prior;
    private final Supplier<FactorGraph> graph;

    /** Takes the prior, and the graph that this will be part of. */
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
        Information total = graph.get().collect(prior.coefficients, state).total();
        Gaussian belief = total.belief();
        double[] parts = state.get(this).clone();
        if (prior.isInRoot()) {
            PriorSites.Span all = prior.whole();
            drawInTurn(state, 0, prior.pick(all, belief.mean()), prior.pick(all, belief::covariance), parts, random);
        } else {
            double[] values = belief.draw(random);
            double[] slope = total.slope(values);
            PriorSites.Entries precision = PriorSites.precision(total);
            for (PriorSites.Span span : prior.spans()) {
                double[] covariance =
                        Cholesky.inPlace(prior.pick(span, precision)).inverse();
                double[] mean =
                        Vectors.along(prior.pick(span, values), 1, Matrices.apply(covariance, prior.pick(span, slope)));
                drawInTurn(state, span.first(), mean, covariance, parts, random);
            }
        }
        state.set(this, parts);
    }

    /** Draws the parts of a run of coefficients, given their Gaussian under the present parts. */
    private void drawInTurn(
            State state, int first, double[] mean, double[] covariance, double[] parts, Randomness random) {
        for (int a = 0, j = first; a < mean.length; a++, j++) {
            double spread = covariance[a * mean.length + a];
            double before = precision(state, parts[j]);
            parts[j] =
                    prior.tilted(state, 1 / spread - before, mean[a] / spread).drawPart(random);
            PriorSites.absorb(mean, covariance, a, precision(state, parts[j]) - before, 0);
        }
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
        double[] values =
                prior.pick(prior.whole(), state.get(prior.coefficients).mean());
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
