package org.missive.core.internal.rule;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.density.JointRow;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Logistic;

/**
 * {@link GaussianVariational} for a row with several predictors. Where the density has no closed form, the predictors z
 * after the first are integrated by Gauss-Hermite quadrature, and the first given z by the density itself. Stein's
 * identity gives the derivatives in z, so a family need only differentiate in its first predictor:
 *
 * <pre>E ∇g = E[a g],   E ∇²g = E[(aaᵀ − Σ⁻¹) g],   a = Σ⁻¹(z − m)</pre>
 *
 * An instance holds scratch space, and serves one thread.
 */
public final class JointVariational {
    /**
     * The largest share of the cross terms that leaves every normal row's precision positive. With all of them a row's is
     * indefinite, and a frozen site then rewards a variance for growing until the coefficients' precision is singular.
     */
    public static final double PARTIAL_COUPLING = Math.sqrt(0.5);

    /** Nodes for each later predictor: exact to degree 13, which suffices for standard deviations up to about one. */
    public static final int AVERAGE_NODES = 7;

    /** Nodes for a predictive density, whose integrand is more peaked than a log density. */
    private static final int PREDICTIVE_NODES = 12;

    /** A variance added to the later predictors, with which Stein's identity at a point mass is a finite difference. */
    public static final double LEAST_VARIANCE = 1e-8;

    /** The precision that holds a later predictor at its start: one row's information about a log standard deviation. */
    private static final double STARTING_PRECISION = 2;

    private static final ExpectationPropagation CAVITIES = new ExpectationPropagation();

    private final int later;
    private final double coupling;
    private final double[] point;

    public JointVariational(int predictors) {
        this(predictors, 1);
    }

    /** Takes the share of the predictors' covariances that the objective counts: one, or {@link #PARTIAL_COUPLING}. */
    public JointVariational(int predictors, double coupling) {
        this.coupling = coupling;
        later = predictors - 1;
        point = new double[later];
    }

    /** Writes a first message from the row alone, and the means at which it is taken. */
    public void start(JointDensity density, JointRow row) {
        Arrays.fill(row.precision, 0);
        Arrays.fill(row.slopes, 0);
        for (int k = 1; k <= later; k++) {
            row.means[k] = density.start(k);
            row.precision[k * (later + 2)] = STARTING_PRECISION;
            point[k - 1] = row.means[k];
        }
        Density first = density.given(point);
        row.means[0] = first.start(row.data);
        first.evaluate(row.data, row.means[0]);
        row.value = row.data.value;
        row.slopes[0] = row.data.slope;
        row.precision[0] = row.data.precision;
        row.applyWeight();
    }

    /** Writes the row's share of the objective, and its message's slopes at the means and precision. */
    public void apply(JointDensity density, JointRow row) {
        if (later == 0) {
            Density only = density.given(point);
            only.average(row.data, row.means[0], row.covariance[0]);
            row.value = row.data.value + only.constant(row.data);
            row.slopes[0] = row.data.slope;
            row.precision[0] = row.data.precision;
        } else {
            scaleCrossTerms(row.covariance, coupling);
            if (!density.average(row)) {
                averageByQuadrature(density, row);
            }
            scaleCrossTerms(row.covariance, 1 / coupling);
            scaleCrossTerms(row.precision, coupling);
        }
        row.applyWeight();
    }

    private void scaleCrossTerms(double[] matrix, double factor) {
        for (int at = 0; at < matrix.length; at++) {
            matrix[at] *= at % (later + 2) == 0 ? 1 : factor;
        }
    }

    private void averageByQuadrature(JointDensity density, JointRow row) {
        Conditioning given = new Conditioning(row, AVERAGE_NODES);
        int size = later + 1;
        Arrays.fill(row.precision, 0);
        Arrays.fill(row.slopes, 0);
        row.value = 0;
        for (int node = 0; node < given.nodes; node++) {
            double weight = given.moveTo(node);
            Density first = density.given(point);
            first.average(row.data, given.mean, given.variance);
            double value = weight * (row.data.value + first.constant(row.data));
            row.value += value;
            row.slopes[0] += weight * row.data.slope;
            row.precision[0] += weight * row.data.precision;
            for (int k = 0; k < later; k++) {
                row.slopes[k + 1] += given.score[k] * value;
                row.precision[k + 1] -= given.score[k] * weight * row.data.slope;
                for (int l = 0; l < later; l++) {
                    row.precision[(k + 1) * size + l + 1] -=
                            (given.score[k] * given.score[l] - given.inverse[k * later + l]) * value;
                }
            }
        }
        removeRegression(given.regression, row);
    }

    /** The derivatives so far move the first predictor along its regression on the others; these hold it still. */
    private void removeRegression(double[] regression, JointRow row) {
        int size = later + 1;
        for (int k = 1; k < size; k++) {
            row.slopes[k] -= regression[k - 1] * row.slopes[0];
            row.precision[k] -= regression[k - 1] * row.precision[0];
            row.precision[k * size] = row.precision[k];
        }
        for (int k = 1; k < size; k++) {
            for (int l = 1; l < size; l++) {
                row.precision[k * size + l] -= regression[k - 1] * row.precision[l]
                        + regression[l - 1] * row.precision[k]
                        + regression[k - 1] * regression[l - 1] * row.precision[0];
            }
        }
    }

    /** The logarithm of the response's density, averaged over the row's normal predictors. */
    public double logPredictive(JointDensity density, JointRow row) {
        DoubleStream.Builder terms = DoubleStream.builder();
        condition(density, row, (weight, given, mean, variance) -> {
            row.data.mean = mean;
            row.data.variance = variance;
            terms.add(Math.log(weight) + CAVITIES.leaveOneOut(given, row.data));
        });
        return Logistic.logSumExp(terms.build().toArray());
    }

    /** Takes one node of the later predictors: its weight, and the density and the first predictor's moments there. */
    @FunctionalInterface
    public interface NodeVisitor {
        void visit(double weight, Density density, double mean, double variance);
    }

    /** Visits the nodes over which a predictive distribution is averaged. */
    public void condition(JointDensity density, JointRow row, NodeVisitor visitor) {
        Conditioning given = new Conditioning(row, PREDICTIVE_NODES);
        for (int node = 0; node < given.nodes; node++) {
            double weight = given.moveTo(node);
            visitor.visit(weight, density.given(point), given.mean, given.variance);
        }
    }

    /** A product rule over the later predictors, and the first predictor's distribution at each of its nodes. */
    private final class Conditioning {
        private final JointRow row;
        private final GaussHermite rule;
        private final Cholesky factor;
        private final int nodes;
        private final double[] inverse;
        private final double[] regression;
        private final double variance;
        private final double[] score = new double[later];
        private double mean;

        Conditioning(JointRow row, int order) {
            this.row = row;
            rule = GaussHermite.of(order);
            nodes = (int) Math.round(Math.pow(order, later));
            double[] covariance = new double[later * later];
            for (int k = 0; k < later; k++) {
                System.arraycopy(row.covariance, (k + 1) * (later + 1) + 1, covariance, k * later, later);
                covariance[k * (later + 1)] += LEAST_VARIANCE;
            }
            factor = Cholesky.inPlace(covariance);
            inverse = factor.inverse();
            double[] cross = Arrays.copyOfRange(row.covariance, 1, later + 1);
            regression = factor.solve(cross);
            variance = Math.max(row.covariance[0] - Vectors.dot(regression, cross), 0);
        }

        /** Sets the point, its score and the first predictor's mean, and returns the node's weight. */
        double moveTo(int node) {
            double weight = 1;
            int order = rule.nodes().length;
            for (int k = 0, rest = node; k < later; k++, rest /= order) {
                score[k] = rule.nodes()[rest % order];
                weight *= rule.weights()[rest % order];
            }
            double[] deviation = factor.timesLower(score);
            factor.solveUpper(score);
            Arrays.setAll(point, k -> row.means[k + 1] + deviation[k]);
            mean = row.means[0] + Vectors.dot(regression, deviation);
            return weight;
        }
    }
}
