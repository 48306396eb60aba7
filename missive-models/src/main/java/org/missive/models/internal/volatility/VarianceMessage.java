package org.missive.models.internal.volatility;

import java.util.Arrays;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.models.dynamics.VolatilityRule;

/**
 * The message to a number s that enters log variances, times a multiplier with mean μ and variance Ω:
 *
 * <pre>log ν(s) = −½ Σ π [μs + b exp(−μs + Ω s²/2)]</pre>
 *
 * It serves a volatility state, a coupling κ and an offset ω alike, in the filter and in the smoother. It is
 * log-concave, so every rule gives it a positive precision. An instance is scratch space for one thread.
 */
final class VarianceMessage {
    private static final int MOST_STEPS = 400; // a few are usual
    private static final double LONGEST_STEP = 2; // in log variance, over which Newton's step can be trusted
    private static final double SETTLED = 1e-4; // the move in log variance at which the steps end
    private static final double LEAST_SPREAD = 0.2; // for choosing the rule, so that it has enough nodes

    /** How near its mode a quadrature rule is centred. */
    private static final double CENTRING_TOLERANCE = 0.2;

    /** The furthest from the prior's mean that a search starts. */
    private static final double FURTHEST = 50;

    /** The matched belief. It is also where the next search starts. */
    double mean;

    double variance;

    /** The derivative of E log ν in the mean, from the last {@link #expand}. */
    double slope;

    /** Minus twice its derivative in the variance. */
    double precision;

    private double curvature;
    private double linear;
    private double[] terms = new double[3];
    private int used;

    /** Empties the message, and sets where the search starts. */
    VarianceMessage restart(double startMean, double startVariance) {
        linear = 0;
        used = 0;
        mean = startMean;
        variance = startVariance;
        return this;
    }

    /** Adds a term with share π and whitened square b. */
    void add(double share, double square, double multiplier, double multiplierVariance) {
        linear += share * multiplier;
        if (used > 0 && terms[used - 2] == multiplier && terms[used - 1] == multiplierVariance) {
            terms[used - 3] += share * square;
            return;
        }
        if (used == terms.length) {
            terms = Arrays.copyOf(terms, 2 * used);
        }
        terms[used++] = share * square;
        terms[used++] = multiplier;
        terms[used++] = multiplierVariance;
    }

    /** log ν at a centre plus multiples of a width, less log ν at the centre. Mirrored nodes share an exponential. */
    double[] logDensitiesAbout(double centre, double width, double[] nodes) {
        double[] logs = Vectors.scaled(-0.5 * linear * width, nodes);
        for (int at = 0; at < used; at += 3) {
            double uncertainty = terms[at + 2];
            double term = 0.5 * terms[at] * Control.exp(centre * (0.5 * uncertainty * centre - terms[at + 1]));
            double rate = uncertainty * centre - terms[at + 1];
            for (int low = 0, high = nodes.length - 1; low < high; low++, high--) {
                double away = width * nodes[high];
                double even = uncertainty == 0 ? 1 : Control.exp(0.5 * uncertainty * away * away);
                double odd = Control.exp(rate * away);
                logs[high] -= term * (even * odd - 1);
                logs[low] -= term * (even / odd - 1);
            }
        }
        return logs;
    }

    /** Finds the slope and precision of the message under a normal belief, or at a point if its variance is 0. */
    void expand(double atMean, double atVariance) {
        slope = -0.5 * linear;
        curvature = 0;
        precision = 0;
        for (int at = 0; at < used; at += 3) {
            double multiplier = terms[at + 1];
            double uncertainty = terms[at + 2];
            double moment = multiplier * multiplier + uncertainty;
            double term = 0.5
                    * terms[at]
                    * Control.exp(0.5 * (moment * atVariance + uncertainty * atMean * atMean) - multiplier * atMean);
            double rate = uncertainty * atMean - multiplier;
            slope -= term * rate;
            curvature += term * (rate * rate + uncertainty);
            precision += term * moment;
        }
        precision = atVariance == 0 ? curvature : precision;
    }

    /** Sets {@link #mean} and {@link #variance} to the Gaussian that stands in for this message times a prior. */
    void match(VolatilityRule rule, double priorMean, double priorVariance) {
        boolean atPoint = rule == VolatilityRule.LAPLACE;
        double priorPrecision = 1 / priorVariance;
        double settled = rule == VolatilityRule.QUADRATURE ? CENTRING_TOLERANCE : SETTLED;
        mean = priorMean + limited(mean - priorMean, FURTHEST);
        for (int step = 0; step < MOST_STEPS; step++) {
            expand(mean, atPoint ? 0 : variance);
            double move = (slope - (mean - priorMean) * priorPrecision) / (curvature + priorPrecision);
            double target = 1 / (precision + priorPrecision);
            // A wider belief raises the precision that sets its width, so undamped steps would oscillate.
            double widen = (target - variance) / (atPoint ? 1 : 1 + 0.5 * target * target * precision);
            mean += limited(move, LONGEST_STEP);
            variance += atPoint ? widen : limited(widen, LONGEST_STEP);
            if (!(Math.abs(move) > settled || Math.abs(widen) > settled * variance)) {
                break;
            }
        }
        if (rule == VolatilityRule.QUADRATURE) {
            integrate(priorMean, priorPrecision);
        }
    }

    /** The rule is centred on the product, since the prior may be far from it or much wider. */
    private void integrate(double priorMean, double priorPrecision) {
        double sd = Math.sqrt(variance);
        GaussHermite rule = GaussHermite.forSpread(Math.max(Math.max(sd, variance * variance), LEAST_SPREAD));
        double[] nodes = rule.nodes();
        double[] logRatios = logDensitiesAbout(mean, sd, nodes);
        double linearTerm = priorPrecision * (mean - priorMean) * sd;
        double secondDerivative = 0.5 * (1 - priorPrecision * variance);
        double total = 0;
        double first = 0;
        double second = 0;
        for (int k = 0; k < nodes.length; k++) {
            double weight = rule.weights()[k]
                    * Control.exp(logRatios[k] + nodes[k] * (secondDerivative * nodes[k] - linearTerm));
            total += weight;
            first += weight * nodes[k];
            second += weight * nodes[k] * nodes[k];
        }
        double shift = first / total;
        double spread = second / total - shift * shift;
        if (spread > 0) {
            mean += sd * shift;
            variance = Math.min(variance * spread, 1 / priorPrecision);
        }
    }

    private static double limited(double value, double most) {
        return Math.abs(value) > most ? Math.copySign(most, value) : value;
    }
}
