package org.missive.models.internal.volatility;

import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.ScalarBelief;

/**
 * The integral over a step's normal log variance ℓ. Given ℓ the step is Kalman's, so the level integrates out, and the
 * error e of its forecast has the likelihood
 *
 * <pre>N(e | 0, forecast variance + exp ℓ + noise)</pre>
 *
 * or, for a binary observation, a {@link ProbitMatch}. Points are placed by their standard scores under the prior.
 */
final class VarianceIntegral {
    /** The squared standard score beyond which ℓ may have a second mode, at which the error is a jump. */
    private static final double SURPRISE = 6;

    private static final double LEAST_SPREAD = 0.2; // for choosing the rule, so that it has enough nodes
    private static final double SCAN = 0.5; // a step in log variance, shorter than any mode is wide

    /** The log density with which the observation was forecast. */
    double logEvidence;

    /** The level's moments, with its mean taken from the forecast. */
    double move;

    double variance;

    /** The means of the error's precision, and of the step's share of its variance. */
    double precision;

    double stepShare;

    /** The first derivative of the log evidence in the prior mean of ℓ, and minus the second. */
    private double slope;

    private double curvature;
    private final Reading reading;
    private final double meanLog;
    private final double sd;

    /**
     * An observation, and the level before its step.
     *
     * @param noise the noise's variance; NaN for a binary observation
     * @param floor what is added to the step's variance
     */
    record Reading(NormalMoments forecast, double value, double noise, double floor) {
        boolean isBinary() {
            return Double.isNaN(noise);
        }

        double squaredError() {
            return isBinary() ? 0 : square(value - forecast.mean());
        }

        /** The variance of the error, apart from the step's. */
        double otherVariance() {
            return forecast.variance() + (isBinary() ? 1 : noise);
        }
    }

    /** A point of the rule, whose weight is {@code weight} × exp {@code log}, and the level's moments given it. */
    private record Point(double score, double weight, double log, double step, double move, double variance) {}

    VarianceIntegral(Reading reading, double meanLog, double varianceOfLog) {
        this.reading = reading;
        this.meanLog = meanLog;
        sd = Math.sqrt(varianceOfLog);
        GaussHermite rule = sd == 0 ? GaussHermite.of(1) : GaussHermite.forSpread(Math.max(sd, LEAST_SPREAD));
        boolean expected = reading.squaredError() < SURPRISE * (reading.otherVariance() + stepVariance(meanLog));
        sum(
                sd == 0 || expected
                        ? aboutPrior(rule)
                        : aboutBothModes(GaussHermite.of(Math.max(rule.nodes().length, 16))));
    }

    /** The belief in a number that enters ℓ with a multiplier. */
    NormalMoments regress(NormalMoments prior, double multiplier) {
        double covariance = multiplier * prior.variance();
        return new NormalMoments(prior.mean() + covariance * slope, prior.variance() - square(covariance) * curvature);
    }

    /** The same for a parameter of a regime that has only a share of the step. A surprise never widens it. */
    ScalarBelief regress(ScalarBelief prior, double multiplier, double share) {
        if (prior.sd() == 0) {
            return prior;
        }
        double covariance = multiplier * square(prior.sd());
        double loss = share * square(covariance) * (curvature - (1 - share) * square(slope));
        return new ScalarBelief(
                prior.mean() + share * covariance * slope, Math.sqrt(square(prior.sd()) - Math.max(loss, 0)));
    }

    private Point[] aboutPrior(GaussHermite rule) {
        Point[] points = new Point[rule.nodes().length];
        for (int j = 0; j < points.length; j++) {
            points[j] = point(rule.nodes()[j], rule.weights()[j], 0);
        }
        return points;
    }

    /** Two rules, at the prior and at the highest mode, which share each point by their densities there. */
    private Point[] aboutBothModes(GaussHermite rule) {
        double high = Math.log(reading.squaredError());
        while (high - SCAN > meanLog && gradient(high - SCAN) < 0) {
            high -= SCAN;
        }
        double low = Math.max(meanLog, high - SCAN);
        for (int halving = 0; halving < 60 && high - low > 1e-3 * sd; halving++) {
            double middle = 0.5 * (low + high);
            boolean rising = gradient(middle) > 0;
            low = rising ? middle : low;
            high = rising ? high : middle;
        }
        double nudge = 1e-3 * sd;
        double secondDerivative = sd * sd * (gradient(low - nudge) - gradient(low + nudge)) / (2 * nudge);
        double centre = (low - meanLog) / sd;
        double width = 1 / Math.sqrt(Math.max(secondDerivative, 0.5));
        Point[] points = new Point[2 * rule.nodes().length];
        for (int j = 0; j < points.length; j++) {
            double score = j % 2 == 0 ? rule.nodes()[j / 2] : centre + width * rule.nodes()[j / 2];
            double logRatio = 0.5 * (square(score) - square((score - centre) / width)) - Math.log(width);
            points[j] = point(score, rule.weights()[j / 2], -Logistic.softplus(logRatio));
        }
        return points;
    }

    private double gradient(double log) {
        double step = Control.exp(log);
        double total = reading.otherVariance() + step + reading.floor();
        return 0.5 * step / total * (reading.squaredError() / total - 1) - (log - meanLog) / (sd * sd);
    }

    private double stepVariance(double log) {
        return Control.exp(log) + reading.floor();
    }

    private Point point(double score, double weight, double logWeight) {
        double step = stepVariance(meanLog + sd * score);
        double mean = reading.forecast().mean();
        double spread = reading.forecast().variance() + step;
        if (reading.isBinary()) {
            ProbitMatch match = ProbitMatch.of(reading.value(), mean, spread);
            return new Point(
                    score, weight, logWeight + match.logNormalizer(), step, match.mean() - mean, match.variance());
        }
        double inverse = 1 / (spread + reading.noise());
        return new Point(
                score,
                weight * Math.sqrt(inverse),
                logWeight - 0.5 * (Normal.LOG_TWO_PI + reading.squaredError() * inverse),
                step,
                spread * inverse * (reading.value() - mean),
                spread * inverse * reading.noise());
    }

    private void sum(Point[] points) {
        double top = Double.NEGATIVE_INFINITY;
        for (Point point : points) {
            top = Math.max(top, point.log);
        }
        double[] weights = new double[points.length];
        for (int j = 0; j < points.length; j++) {
            weights[j] = points[j].weight * Math.exp(points[j].log - top);
        }
        double total = Vectors.sum(weights);
        double score = 0;
        for (int j = 0; j < points.length; j++) {
            weights[j] /= total;
            double weighed = weights[j] / (reading.otherVariance() + points[j].step);
            score += weights[j] * points[j].score;
            move += weights[j] * points[j].move;
            precision += weighed;
            stepShare += weighed * points[j].step;
        }
        double spread = 0;
        for (int j = 0; j < points.length; j++) {
            spread += weights[j] * square(points[j].score - score);
            variance += weights[j] * (points[j].variance + square(points[j].move - move));
        }
        slope = sd == 0 ? 0 : score / sd;
        curvature = sd == 0 ? 0 : (1 - Math.max(spread, 1e-6)) / (sd * sd);
        logEvidence = top + Math.log(total);
    }

    private static double square(double number) {
        return number * number;
    }
}
