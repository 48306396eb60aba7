package org.missive.core.internal.variance;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.prior.ScalarPrior;

/**
 * A {@link ScalarPrior} under expectation propagation. The site is the shift and the precision of a message to the
 * coordinate, and a constant. The rows need nothing new: each has so small a share of such a parameter that its moments
 * are matched by the mean slope and curvature of its own evidence, which they already send.
 */
final class ScalarPriorSite implements SiteFragment<double[]> {
    /** Standard scores for the trapezoid rule. */
    private static final double[] SCORES =
            IntStream.rangeClosed(-40, 40).mapToDouble(k -> 0.2 * k).toArray();

    private final ScalarPrior prior;

    ScalarPriorSite(ScalarPrior prior) {
        this.prior = prior;
    }

    @Override
    public double[] initial() {
        return new double[3];
    }

    /** The prior's mean slope and curvature under a belief, by Stein's identity. */
    double[] meanField(State state) {
        ScalarBelief belief = state.get(prior.parameter());
        DoubleUnaryOperator score = place -> (place - belief.mean()) / belief.sd();
        double slope = belief.average(place -> score.applyAsDouble(place) * logFactor(place)) / belief.sd();
        double precision = belief.average(place -> (1 - Math.pow(score.applyAsDouble(place), 2)) * logFactor(place))
                / (belief.sd() * belief.sd());
        return new double[] {slope + precision * belief.mean(), precision, 0};
    }

    @Override
    public double[] refresh(State state) {
        ScalarBelief belief = state.get(prior.parameter());
        double[] old = state.get(this);
        double[] places = Arrays.stream(SCORES)
                .map(score -> belief.mean() + belief.sd() * score)
                .toArray();
        double[] logValues = new double[places.length];
        Arrays.setAll(
                logValues,
                k -> Normal.logDensity(SCORES[k])
                        + Math.log(SCORES[1] - SCORES[0])
                        + logFactor(places[k])
                        - places[k] * (old[0] - 0.5 * old[1] * places[k]));
        double value = Variances.normalize(logValues) + terms(belief, old);
        double mean = Vectors.dot(logValues, places);
        double precision = 1
                / IntStream.range(0, places.length)
                        .mapToDouble(k -> logValues[k] * Math.pow(places[k] - mean, 2))
                        .sum();
        double before = 1 / (belief.sd() * belief.sd());
        double[] site = {old[0] + precision * mean - before * belief.mean(), old[1] + precision - before, 0};
        site[2] = value - terms(belief, site);
        return site;
    }

    @Override
    public double[] between(double[] from, double[] to, double share) {
        return Vectors.between(from, to, share);
    }

    @Override
    public boolean bounded() {
        return false;
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(
                prior.parameter(), (state, inbox) -> inbox.addQuadratic(state.get(this)[0], state.get(this)[1])));
    }

    @Override
    public double expectedLogFactor(State state) {
        return state.get(this)[2] + terms(state.get(prior.parameter()), state.get(this));
    }

    private static double terms(ScalarBelief belief, double[] site) {
        return site[0] * belief.mean() - 0.5 * site[1] * (belief.mean() * belief.mean() + belief.sd() * belief.sd());
    }

    private double logFactor(double place) {
        State point = new State();
        point.set(prior.parameter(), new ScalarBelief(place, 0));
        return prior.expectedLogFactor(point);
    }
}
