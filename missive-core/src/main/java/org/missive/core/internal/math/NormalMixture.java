package org.missive.core.internal.math;

import java.util.function.DoubleUnaryOperator;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;

/** A weighted mixture of normal distributions: the posterior of any linear function of the coefficients. */
public final class NormalMixture implements Marginal {
    private static final double BRACKET_TOLERANCE = 1e-9; // standard deviations at which a search for a quantile ends

    private final double[] weights;
    private final double[] means;
    private final double[] sds;
    private final double mean;
    private final double sd;

    /** Takes over the arrays. The weights sum to one. */
    public NormalMixture(double[] weights, double[] means, double[] sds) {
        this.weights = weights;
        this.means = means;
        this.sds = sds;
        mean = Vectors.dot(weights, means);
        double variance = 0;
        for (int k = 0; k < weights.length; k++) {
            variance += weights[k] * (sds[k] * sds[k] + (means[k] - mean) * (means[k] - mean));
        }
        sd = Math.sqrt(variance);
    }

    public static NormalMixture of(double mean, double sd) {
        return new NormalMixture(new double[] {1}, new double[] {mean}, new double[] {sd});
    }

    @Override
    public double mean() {
        return mean;
    }

    @Override
    public double sd() {
        return sd;
    }

    public int size() {
        return weights.length;
    }

    public double weight(int component) {
        return weights[component];
    }

    public double mean(int component) {
        return means[component];
    }

    public double sd(int component) {
        return sds[component];
    }

    /** The distribution of shift + scale × this. */
    public NormalMixture affine(double shift, double scale) {
        return new NormalMixture(
                weights,
                Vectors.along(Vectors.filled(size(), shift), scale, means),
                Vectors.scaled(Math.abs(scale), sds));
    }

    /** The distribution of an increasing function of this. */
    public Marginal through(DoubleUnaryOperator increasing) {
        double centre = increasing.applyAsDouble(mean);
        double first = 0;
        double second = 0;
        for (int k = 0; k < size(); k++) {
            GaussHermite rule = GaussHermite.forSpread(2 * sds[k]);
            for (int j = 0; j < rule.nodes().length; j++) {
                double gap = increasing.applyAsDouble(means[k] + sds[k] * rule.nodes()[j]) - centre;
                first += weights[k] * rule.weights()[j] * gap;
                second += weights[k] * rule.weights()[j] * gap * gap;
            }
        }
        return new QuantileMarginal(
                centre + first,
                Math.sqrt(Math.max(second - first * first, 0)),
                probability -> increasing.applyAsDouble(quantile(probability)));
    }

    /** Newton's method from the normal approximation, kept inside a bracket. */
    @Override
    public double quantile(double probability) {
        double z = Normal.quantile(QuantileMarginal.checked(probability));
        double point = mean + sd * z;
        double low = point;
        double high = point;
        double narrowest = sd;
        for (int k = 0; k < size(); k++) {
            narrowest = Math.min(narrowest, sds[k]);
            low = Math.min(low, means[k] + sds[k] * z);
            high = Math.max(high, means[k] + sds[k] * z);
        }
        for (int step = 0; step < 100 && high - low > BRACKET_TOLERANCE * sd; step++) {
            double excess = -probability;
            double density = 0;
            for (int k = 0; k < size(); k++) {
                double score = (point - means[k]) / sds[k];
                excess += weights[k] * Normal.cdf(score);
                density += weights[k] * Normal.density(score) / sds[k];
            }
            double next = point - excess / density;
            // The error after a step is about its square, on the scale of the narrowest component.
            if (Math.abs(next - point) < Math.max(3e-3 * narrowest, 1e-5 * sd)) {
                return next;
            }
            if (excess > 0) {
                high = point;
            } else {
                low = point;
            }
            point = next > low && next < high ? next : 0.5 * (low + high);
        }
        return point;
    }
}
