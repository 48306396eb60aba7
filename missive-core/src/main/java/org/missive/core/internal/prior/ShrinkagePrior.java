package org.missive.core.internal.prior;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.shrinkage.ScaleMixture;
import org.missive.core.internal.shrinkage.TiltedMixture;

/**
 * Coefficients that are zero with probability 1 − ρ and otherwise σ times a draw from a scale mixture, by expectation
 * propagation. Against a cavity exp(ru − ½qu²), a normal part with variance t has the mass
 *
 * <pre>Z(t) = (1 + qt)^(−½) exp(½ r²t/(1 + qt))</pre>
 *
 * so the tilted moments are short sums. A site's precision is kept positive, and its shift then matches the mean alone;
 * the variance that this leaves out is added once the fit is over. The messages to σ² and to the odds of ρ match the
 * slope and curvature of Σ log Z.
 */
public final class ShrinkagePrior extends NormalSites {
    /** Coefficients are standardized, so a site this wide is nearly flat. */
    private static final double LEAST_PRECISION = 0.25;

    /** No site narrows its cavity by more than this, so that the cavity can be recovered from the belief. */
    private static final double MOST_NARROWING = 1e6;

    /** The rows' parabola is not believed if it peaks further than this from the mean that it was made at. */
    private static final double REACH = 10;

    /** Sites may circle for ever between rival choices of coefficients, so after this many turns their steps shrink. */
    private static final int FREE_TURNS = 50;

    private static final double COOLING = 0.9; // shortens each late step, so that circling sites come to rest
    private static final double WEAK_SITE = 0.05; // a share of the precision, below which a site may have been floored
    private static final double LEAST_LACK = 0.02; // the share of a variance that is worth adding back

    private final ScaleMixture mixture;
    final CovarianceNode variance;
    private final @Nullable ScalarNode odds;
    private final double inclusion;

    /**
     * Makes the prior.
     *
     * @param odds the node of ρ/(1 − ρ), or null if ρ is known
     * @param inclusion ρ, if it is known
     */
    public ShrinkagePrior(
            CoefficientNode coefficients,
            int[] indices,
            ScaleMixture mixture,
            CovarianceNode variance,
            @Nullable ScalarNode odds,
            double inclusion) {
        super(coefficients, indices);
        this.mixture = mixture;
        this.variance = variance;
        this.odds = odds;
        this.inclusion = inclusion;
    }

    @Override
    public String description() {
        return "ep shrinkage";
    }

    @Override
    public boolean selects() {
        return odds != null || inclusion < 1;
    }

    @Override
    public boolean stalled(State state) {
        return state.get(this)[own + 4] > FREE_TURNS + 20;
    }

    /** After the common part come the message to σ², that to the odds, and the number of turns so far. */
    @Override
    public double[] initial() {
        double precision = variance.initial().meanInverse(0, 0);
        double[] site = uniform(precision, 5);
        site[own] = 2;
        site[own + 1] = 2 / precision;
        site[own + 3] = 1;
        return site;
    }

    /** One coefficient's prior times its cavity. */
    @Override
    public TiltedMixture marginal(State state, int j) {
        Gaussian belief = state.get(coefficients);
        return tilted(state, j, belief.mean()[indices[j]], belief.covariance(indices[j], indices[j]));
    }

    /**
     * Rows that are not log-concave, or are far from their fit, may leave a cavity with a slope and no curvature, against
     * which a heavy tail has no mass. Such a cavity keeps its slope at the mean, and is bent until it peaks within reach.
     */
    private TiltedMixture tilted(State state, int j, double mean, double spread) {
        double[] site = state.get(this);
        double slope = site[j] * mean - site[indices.length + j];
        double precision = Math.max(1 / spread - site[j], Math.abs(slope) / REACH);
        return tilted(state, precision, slope + precision * mean);
    }

    /** The prior times a cavity, whose precision rounding may have left at or below zero. */
    TiltedMixture tilted(State state, double precision, double shift) {
        return new TiltedMixture(
                mixture, 1 / state.get(variance).meanInverse(0, 0), inclusion(state), Math.max(precision, 1e-8), shift);
    }

    double inclusion(State state) {
        return odds == null ? inclusion : Logistic.cdf(state.get(odds).mean());
    }

    /** Correlated coefficients that all move at once overshoot, so each site is matched knowing those before it. */
    private void matchInTurn(State state, Span span, double share, double[] site) {
        int n = indices.length;
        double[] old = state.get(this);
        double[] covariance = pick(span, state.get(coefficients)::covariance);
        double[] mean = pick(span, state.get(coefficients).mean());
        for (int a = 0, j = span.first(); a < span.size(); a++, j++) {
            TiltedMixture tilted = tilted(state, j, mean[a], covariance[a * span.size() + a]);
            double cavity = tilted.cavityPrecision();
            double precision =
                    Math.max(LEAST_PRECISION, Math.min(1 / tilted.variance() - cavity, MOST_NARROWING * (cavity + 1)));
            double shift = tilted.mean() * (cavity + precision) - tilted.cavityShift();
            site[j] = old[j] + share * (precision - old[j]);
            site[n + j] = old[n + j] + share * (shift - old[n + j]);
            absorb(mean, covariance, a, site[j] - old[j], site[n + j] - old[n + j]);
        }
    }

    @Override
    Match match(State state) {
        Gaussian belief = state.get(coefficients);
        double[] old = state.get(this);
        double rate = inclusion(state);
        double value = 0;
        double slope = 0;
        double curvature = 0;
        double oddsSlope = 0;
        double oddsCurvature = 0;
        for (int j = 0; j < indices.length; j++) {
            TiltedMixture tilted = marginal(state, j);
            double mean = belief.mean()[indices[j]];
            double spread = belief.covariance(indices[j], indices[j]);
            // The site's mean logarithm, once it is scaled to give the cavity the same mass as the prior does.
            value += tilted.logMass()
                    - mean * (tilted.cavityShift() - 0.5 * tilted.cavityPrecision() * mean)
                    - 0.5 * (Normal.LOG_TWO_PI + Math.log(spread) + old[j] * spread);
            slope += tilted.scaleSlope();
            curvature += tilted.scaleCurvature();
            oddsSlope += tilted.inclusion() - rate;
            oddsCurvature += rate * (1 - rate) - tilted.inclusion() * (1 - tilted.inclusion());
        }
        double[] site = new double[own + 5];
        double share = Math.pow(COOLING, Math.max(old[own + 4] - FREE_TURNS, 0));
        spans().forEach(span -> matchInTurn(state, span, share, site));
        // A curvature of at least the slope keeps each step below one unit and each message proper.
        curvature = Math.max(Math.max(curvature, Math.abs(slope)), 0.05);
        site[own] = 2 * (curvature - slope);
        site[own + 1] = 2 * curvature / state.get(variance).meanInverse(0, 0);
        if (odds != null) {
            site[own + 3] = Math.max(Math.max(oddsCurvature, Math.abs(oddsSlope)), 0.05);
            site[own + 2] = oddsSlope + site[own + 3] * state.get(odds).mean();
        }
        site[own + 4] = old[own + 4] + 1;
        return new Match(site, value);
    }

    /** At held hyperparameters the sites start afresh, and the caller limits their turns. */
    @Override
    public double[] refreshHeld(State state) {
        State fresh = state.copy();
        double[] site = state.get(this).clone();
        site[own + 4] = 0;
        fresh.set(this, site);
        return refresh(fresh);
    }

    /** Only a site that is nearly flat can have been kept from widening its cavity. */
    @Override
    List<SparseVector> omittedSpread(State state) {
        List<SparseVector> omittedSpread = new ArrayList<>();
        double[] site = state.get(this);
        for (int j = 0; isInRoot() && j < indices.length; j++) {
            double spread = state.get(coefficients).covariance(indices[j], indices[j]);
            double lack = site[j] < WEAK_SITE / spread ? marginal(state, j).variance() - spread : 0;
            if (lack > LEAST_LACK * spread) {
                omittedSpread.add(SparseVector.of(indices[j], Math.sqrt(lack) / spread));
            }
        }
        return omittedSpread;
    }

    @Override
    List<Edge<?>> otherEdges() {
        List<Edge<?>> edges = new ArrayList<>();
        edges.add(new Edge<>(variance, (state, inbox) -> inbox.add(state.get(this)[own], state.get(this)[own + 1])));
        if (odds != null) {
            edges.add(new Edge<>(
                    odds, (state, inbox) -> inbox.addQuadratic(state.get(this)[own + 2], state.get(this)[own + 3])));
        }
        return edges;
    }

    @Override
    double otherTerms(State state, double[] site) {
        CovarianceBelief scale = state.get(variance);
        double sum = -0.5 * (site[own] * scale.meanLogDeterminant() + site[own + 1] * scale.meanInverse(0, 0));
        return odds == null ? sum : sum + state.get(odds).average(t -> t * (site[own + 2] - 0.5 * site[own + 3] * t));
    }
}
