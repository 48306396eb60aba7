package org.missive.core.internal.node;

import java.util.Arrays;
import java.util.function.Consumer;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;

/** A covariance matrix or, with order one, a variance. */
public final class CovarianceNode implements Hyperparameter<CovarianceNode.Inbox, CovarianceBelief> {
    private final int order;
    private final double startingVariance;

    /** A node that starts at a multiple of the identity. */
    public CovarianceNode(int order, double startingVariance) {
        this.order = order;
        this.startingVariance = startingVariance;
    }

    public static CovarianceNode variance() {
        return new CovarianceNode(1, 1);
    }

    public int order() {
        return order;
    }

    @Override
    public CovarianceBelief initial() {
        return CovarianceBelief.point(Matrices.diagonal(Vectors.filled(order, startingVariance)));
    }

    @Override
    public Inbox emptyInbox() {
        return new Inbox(order);
    }

    @Override
    public CovarianceBelief belief(Inbox inbox) {
        double degreesOfFreedom = inbox.count - order - 1;
        if (!(degreesOfFreedom > order - 1)) {
            throw new NotPositiveDefiniteException();
        }
        return new CovarianceBelief(
                degreesOfFreedom, Cholesky.inPlace(Vectors.scaled(1 / degreesOfFreedom, inbox.scatter)));
    }

    @Override
    public int dimension() {
        return CovarianceCoordinates.dimension(order);
    }

    @Override
    public double[] coordinates(CovarianceBelief belief) {
        return CovarianceCoordinates.of(belief.centre());
    }

    @Override
    public CovarianceBelief moved(CovarianceBelief belief, double[] coordinates) {
        return new CovarianceBelief(belief.degreesOfFreedom(), CovarianceCoordinates.toFactor(coordinates, order));
    }

    @Override
    public CovarianceBelief point(double[] coordinates) {
        return new CovarianceBelief(Double.POSITIVE_INFINITY, CovarianceCoordinates.toFactor(coordinates, order));
    }

    /** In the centre's factor L, the gradient of −(count/2) log|Σ| − ½ tr(Σ⁻¹S) is L⁻ᵀ(L⁻¹SL⁻ᵀ − count I). */
    @Override
    public double[] gradient(CovarianceBelief belief, Inbox inbox) {
        Cholesky factor = belief.centre();
        // An Inverse-Wishart's entropy is (d + 1)/2 log|centre| and a constant.
        double count = belief.isPoint() ? inbox.count : inbox.count - order - 1;
        double[] work = whiten(factor, inbox.scatter);
        for (int i = 0; i < order; i++) {
            work[i * order + i] -= count;
        }
        double[] gradient = CovarianceCoordinates.pullBack(solveColumns(work, factor::solveUpper), factor);
        if (belief.isPoint() && !inbox.flat) {
            Vectors.addScaled(gradient, 1, CovarianceCoordinates.logJacobianGradient(coordinates(belief), order));
        }
        return gradient;
    }

    @Override
    public double[] stiffness(CovarianceBelief belief, Inbox inbox) {
        double[] stiffness = Vectors.filled(dimension(), 0.5 * Math.max(inbox.count, 2));
        Arrays.fill(stiffness, 0, order, Math.max(inbox.count, 2));
        return stiffness;
    }

    @Override
    public double[] draw(CovarianceBelief belief, Randomness random) {
        return CovarianceCoordinates.of(belief.draw(random));
    }

    /** The bound is more nearly quadratic in a precision than in its logarithm, as Fellner-Schall updates also find. */
    @Override
    public double[] adjustedStep(double[] step) {
        double[] adjustedStep = step.clone();
        for (int i = 0; i < order; i++) {
            adjustedStep[i] = Math.max(step[i], -0.5 * Math.log(Math.max(1 - 2 * step[i], 0.1)));
        }
        return adjustedStep;
    }

    private double[] whiten(Cholesky factor, double[] symmetric) {
        return solveColumns(Matrices.transpose(solveColumns(symmetric, factor::solveLower)), factor::solveLower);
    }

    private double[] solveColumns(double[] matrix, Consumer<double[]> solve) {
        double[] result = new double[matrix.length];
        double[] column = new double[order];
        for (int j = 0; j < order; j++) {
            for (int i = 0; i < order; i++) {
                column[i] = matrix[i * order + j];
            }
            solve.accept(column);
            for (int i = 0; i < order; i++) {
                result[i * order + j] = column[i];
            }
        }
        return result;
    }

    /** The sum of messages |Σ|^(−count/2) exp(−½ tr(Σ⁻¹ scatter)). Only the sum need be proper. */
    public static final class Inbox {
        private final double[] scatter;
        private double count;
        private boolean flat;

        private Inbox(int order) {
            scatter = new double[order * order];
        }

        /** A copy with more scatter. */
        public Inbox plus(double[] moreScatter) {
            Inbox sum = new Inbox(Matrices.order(scatter));
            sum.add(count, Vectors.along(scatter, 1, moreScatter));
            return sum;
        }

        /** Adds the message that cancels a point mass's Jacobian. */
        public void flatten() {
            flat = true;
        }

        public double count() {
            return count;
        }

        public double[] scatter() {
            return scatter;
        }

        public void add(double moreCount, double... moreScatter) {
            count += moreCount;
            Vectors.addScaled(scatter, 1, moreScatter);
        }
    }
}
