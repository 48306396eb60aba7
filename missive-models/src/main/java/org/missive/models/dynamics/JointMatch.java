package org.missive.models.dynamics;

import java.util.stream.Stream;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.ScalarBelief;

/**
 * One step of the level with its log variance ℓ = κz + ω and its regime kept joint. Given ℓ the step is Kalman's, so the
 * level integrates out, and an error e has the likelihood
 *
 * <pre>N(e | 0, forecast variance + exp ℓ + noise)</pre>
 *
 * One quadrature over ℓ for each regime gives the evidence and all moments. z, κ and ω then move by their regression
 * on ℓ. An instance is scratch space for one thread.
 */
final class JointMatch {
    /** The squared standard score beyond which ℓ may have a second mode, at which the error is a jump. */
    private static final double SURPRISE = 6;

    private static final double LEAST_SPREAD = 0.2;
    private static final double SCAN = 0.5;
    private static final int MOST_POINTS = 128;

    double logEvidence;
    double aboveMean;
    double aboveVariance;

    private final Layer level;
    private final Regime[] regimes;
    private double value;
    private double noise;
    private double squaredError;

    /** The variance of the error, apart from the step's. */
    private double other;

    JointMatch(Layer level) {
        this.level = level;
        regimes = Stream.generate(Regime::new)
                .limit(level.volatility.shares.length)
                .toArray(Regime[]::new);
    }

    /**
     * Updates the level and its volatility, and finds the moments of the layer above from its given cavity.
     *
     * @param noiseVariance NaN for a binary observation
     */
    void match(double observation, double noiseVariance, double mean, double variance, boolean hard) {
        Volatility volatility = level.volatility;
        value = observation;
        noise = noiseVariance;
        other = level.lags.forecastVariance + (Double.isNaN(noise) ? 1 : noise);
        squaredError = Double.isNaN(noise) ? 0 : (value - level.lags.forecastMean) * (value - level.lags.forecastMean);
        for (int k = 0; k < regimes.length; k++) {
            Control prior = volatility.priors[k];
            volatility.shares[k] = regimes[k].integrate(prior.meanLog(mean), prior.varianceOfLog(mean, variance));
        }
        logEvidence = volatility.normalize(hard);
        double move = 0;
        double aboveMove = 0;
        double weight = 0;
        double stepVariance = 0;
        for (int k = 0; k < regimes.length; k++) {
            double share = volatility.shares[k];
            move += share * regimes[k].move;
            aboveMove += share * volatility.priors[k].coupling().mean() * variance * regimes[k].slope;
            weight += share * regimes[k].precision;
            stepVariance += share * regimes[k].stepShare;
        }
        double levelVariance = 0;
        aboveVariance = 0;
        for (int k = 0; k < regimes.length; k++) {
            Regime regime = regimes[k];
            Control prior = volatility.priors[k];
            double share = volatility.shares[k];
            double covariance = prior.coupling().mean() * variance;
            levelVariance += share * (regime.variance + square(regime.move - move));
            aboveVariance += share
                    * (variance
                            - square(covariance) * regime.curvature
                            + square(covariance * regime.slope - aboveMove));
            volatility.controls[k] = new Control(
                    regime.regress(prior.coupling(), mean, share), regime.regress(prior.offset(), 1, share));
        }
        aboveMean = mean + aboveMove;
        level.expect(stepVariance / weight, true);
        level.absorb(level.lags.forecastMean + move, levelVariance, true);
    }

    private static double square(double number) {
        return number * number;
    }

    private double stepVariance(double log) {
        return Control.exp(log) + level.volatility.floor;
    }

    /** The integral over one regime's log variance. */
    private final class Regime {
        /** The level's moments, with its mean taken from the forecast. */
        double move;

        double variance;

        /** The first derivative of the log evidence in the prior mean of ℓ, and minus the second. */
        double slope;

        double curvature;

        /** The means of the error's precision, and of the step's share of its variance. */
        double precision;

        double stepShare;

        private final double[] weights = new double[MOST_POINTS];
        private final double[] scores = new double[MOST_POINTS];
        private final double[] steps = new double[MOST_POINTS];
        private final double[] moves = new double[MOST_POINTS];
        private final double[] variances = new double[MOST_POINTS];
        private final double[] logs = new double[MOST_POINTS];
        private int points;

        /** Returns the log evidence. Points are placed by their standard scores under the prior. */
        double integrate(double meanLog, double varianceOfLog) {
            double sd = Math.sqrt(varianceOfLog);
            GaussHermite rule = sd == 0 ? GaussHermite.of(1) : GaussHermite.forSpread(Math.max(sd, LEAST_SPREAD));
            points = 0;
            if (sd == 0 || squaredError < SURPRISE * (other + stepVariance(meanLog))) {
                for (int j = 0; j < rule.nodes().length; j++) {
                    add(rule.nodes()[j], rule.weights()[j], 0, meanLog, sd);
                }
            } else {
                addAboutBothModes(GaussHermite.of(Math.max(rule.nodes().length, 16)), meanLog, sd);
            }
            return moments(sd);
        }

        /** The parameter's belief, where it enters ℓ with a multiplier. A surprise may move it but never widens it. */
        ScalarBelief regress(ScalarBelief prior, double multiplier, double share) {
            if (prior.sd() == 0) {
                return prior;
            }
            double covariance = multiplier * square(prior.sd());
            double loss = share * square(covariance) * (curvature - (1 - share) * square(slope));
            return new ScalarBelief(
                    prior.mean() + share * covariance * slope, Math.sqrt(square(prior.sd()) - Math.max(loss, 0)));
        }

        /** Two rules, at the prior and at the highest mode, which share each point by their densities there. */
        private void addAboutBothModes(GaussHermite rule, double meanLog, double sd) {
            double high = Math.log(squaredError);
            while (high - SCAN > meanLog && gradient(high - SCAN, meanLog, sd) < 0) {
                high -= SCAN;
            }
            double low = Math.max(meanLog, high - SCAN);
            for (int halving = 0; halving < 60 && high - low > 1e-3 * sd; halving++) {
                double middle = 0.5 * (low + high);
                boolean rising = gradient(middle, meanLog, sd) > 0;
                low = rising ? middle : low;
                high = rising ? high : middle;
            }
            double nudge = 1e-3 * sd;
            double bend =
                    sd * sd * (gradient(low - nudge, meanLog, sd) - gradient(low + nudge, meanLog, sd)) / (2 * nudge);
            double centre = (low - meanLog) / sd;
            double width = 1 / Math.sqrt(Math.max(bend, 0.5));
            for (int j = 0; j < 2 * rule.nodes().length; j++) {
                double score = j % 2 == 0 ? rule.nodes()[j / 2] : centre + width * rule.nodes()[j / 2];
                double logRatio = 0.5 * (square(score) - square((score - centre) / width)) - Math.log(width);
                add(score, rule.weights()[j / 2], -Logistic.softplus(logRatio), meanLog, sd);
            }
        }

        private double gradient(double log, double meanLog, double sd) {
            double step = Control.exp(log);
            double total = other + step + level.volatility.floor;
            return 0.5 * step / total * (squaredError / total - 1) - (log - meanLog) / (sd * sd);
        }

        private void add(double score, double weight, double logWeight, double meanLog, double sd) {
            double step = stepVariance(meanLog + sd * score);
            double forecast = level.lags.forecastVariance + step;
            scores[points] = score;
            steps[points] = step;
            if (Double.isNaN(noise)) {
                ProbitMatch match = ProbitMatch.of(value, level.lags.forecastMean, forecast);
                weights[points] = weight;
                logs[points] = logWeight + match.logNormalizer();
                moves[points] = match.mean() - level.lags.forecastMean;
                variances[points] = match.variance();
            } else {
                double inverse = 1 / (other + step);
                weights[points] = weight * Math.sqrt(inverse);
                logs[points] = logWeight - 0.5 * (Normal.LOG_TWO_PI + squaredError * inverse);
                moves[points] = forecast * inverse * (value - level.lags.forecastMean);
                variances[points] = forecast * inverse * noise;
            }
            points++;
        }

        private double moments(double sd) {
            double top = Double.NEGATIVE_INFINITY;
            for (int j = 0; j < points; j++) {
                top = Math.max(top, logs[j]);
            }
            double total = 0;
            for (int j = 0; j < points; j++) {
                weights[j] *= Math.exp(logs[j] - top);
                total += weights[j];
            }
            double score = 0;
            move = 0;
            precision = 0;
            stepShare = 0;
            for (int j = 0; j < points; j++) {
                weights[j] /= total;
                score += weights[j] * scores[j];
                move += weights[j] * moves[j];
                precision += weights[j] / (other + steps[j]);
                stepShare += weights[j] * steps[j] / (other + steps[j]);
            }
            double spread = 0;
            variance = 0;
            for (int j = 0; j < points; j++) {
                spread += weights[j] * square(scores[j] - score);
                variance += weights[j] * (variances[j] + square(moves[j] - move));
            }
            slope = sd == 0 ? 0 : score / sd;
            curvature = sd == 0 ? 0 : (1 - Math.max(spread, 1e-6)) / (sd * sd);
            return top + Math.log(total);
        }
    }
}
