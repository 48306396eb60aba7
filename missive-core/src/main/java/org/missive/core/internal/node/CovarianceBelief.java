package org.missive.core.internal.node;

import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.GammaRatio;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.missive.core.Marginal;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.math.Randomness;

/**
 * The belief of a {@link CovarianceNode}: Inverse-Wishart(κ, Λ), or a point mass as its limit of infinite κ. For order
 * one it is Inverse-χ²(κ, λ). It is held as κ and the centre Λ/κ, the inverse of E Σ⁻¹.
 */
public final class CovarianceBelief implements Belief {
    private final double degreesOfFreedom;
    private final Cholesky centre;
    private final double[] meanInverse;

    public CovarianceBelief(double degreesOfFreedom, Cholesky centre) {
        this.degreesOfFreedom = degreesOfFreedom;
        this.centre = centre;
        this.meanInverse = centre.inverse();
    }

    public static CovarianceBelief point(double[] matrix) {
        return new CovarianceBelief(Double.POSITIVE_INFINITY, Cholesky.of(matrix));
    }

    /** log of 2^(dκ/2) Γ_d(κ/2), the constant in an Inverse-Wishart density of order d. */
    public static double logNormalizer(int order, double degreesOfFreedom) {
        double sum = 0.5 * order * degreesOfFreedom * Math.log(2) + 0.25 * order * (order - 1) * Math.log(Math.PI);
        for (int j = 0; j < order; j++) {
            sum += LogGamma.value(0.5 * (degreesOfFreedom - j));
        }
        return sum;
    }

    public boolean isPoint() {
        return Double.isInfinite(degreesOfFreedom);
    }

    public double degreesOfFreedom() {
        return degreesOfFreedom;
    }

    public Cholesky centre() {
        return centre;
    }

    /** An entry of E Σ⁻¹. */
    public double meanInverse(int row, int column) {
        return meanInverse[row * centre.order() + column];
    }

    /** E tr(Σ⁻¹ A) for a symmetric matrix A. */
    public double meanTrace(double[] matrix) {
        return Vectors.dot(meanInverse, matrix);
    }

    /** E log |Σ|. */
    public double meanLogDeterminant() {
        double sum = centre.logDeterminant();
        for (int j = 0; j < centre.order() && !isPoint(); j++) {
            sum += Math.log(0.5 * degreesOfFreedom) - Digamma.value(0.5 * (degreesOfFreedom - j));
        }
        return sum;
    }

    /** E Σ where it exists, and the centre where the belief's tail is too heavy. */
    public double[] typical() {
        double spare = degreesOfFreedom - centre.order() - 1;
        return Vectors.scaled(isPoint() || spare <= 0 ? 1 : degreesOfFreedom / spare, centre.matrix());
    }

    @Override
    public double entropy() {
        int order = centre.order();
        if (isPoint()) {
            return CovarianceCoordinates.logJacobian(CovarianceCoordinates.of(centre), order);
        }
        double logScale = centre.logDeterminant() + order * Math.log(degreesOfFreedom);
        return logNormalizer(order, degreesOfFreedom)
                + 0.5 * ((degreesOfFreedom + order + 1) * meanLogDeterminant() + degreesOfFreedom * (order - logScale));
    }

    /** The marginal of one standard deviation, from Σₖₖ ~ Inverse-Gamma((κ − d + 1)/2, Λₖₖ/2). */
    public Marginal standardDeviation(int index) {
        int order = centre.order();
        if (isPoint()) {
            double value = Math.sqrt(centre.matrix()[index * order + index]);
            return new QuantileMarginal(value, 0, p -> value);
        }
        double shape = 0.5 * (degreesOfFreedom - order + 1);
        double rate = 0.5 * degreesOfFreedom * centre.matrix()[index * order + index];
        double mean = shape > 0.5 ? Math.sqrt(rate) * GammaRatio.delta(shape - 0.5, 0.5) : Double.POSITIVE_INFINITY;
        double sd = shape > 1 ? Math.sqrt(rate / (shape - 1) - mean * mean) : Double.POSITIVE_INFINITY;
        return new QuantileMarginal(
                mean, sd, p -> Math.sqrt(rate / GammaDistribution.of(shape, 1).inverseSurvivalProbability(p)));
    }

    /** The factor of one draw, by Bartlett's decomposition taken from the last row up. */
    Cholesky draw(Randomness random) {
        if (isPoint()) {
            return centre;
        }
        int order = centre.order();
        double[] bartlett = new double[order * order];
        for (int i = 0; i < order; i++) {
            bartlett[i * order + i] = Math.sqrt(random.chiSquared(degreesOfFreedom - (order - 1 - i)));
            for (int j = 0; j < i; j++) {
                bartlett[i * order + j] = random.normal();
            }
        }
        Cholesky divisor = Cholesky.fromLower(bartlett);
        double[] lower = new double[order * order];
        double[] row = new double[order];
        for (int i = 0; i < order; i++) {
            for (int j = 0; j < order; j++) {
                row[j] = Math.sqrt(degreesOfFreedom) * centre.get(i, j);
            }
            divisor.solveUpper(row);
            System.arraycopy(row, 0, lower, i * order, order);
        }
        return Cholesky.fromLower(lower);
    }
}
