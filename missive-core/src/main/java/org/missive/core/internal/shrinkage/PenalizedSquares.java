package org.missive.core.internal.shrinkage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;

/**
 * The problem of minimizing ½ uᵀQu − rᵀu + Σⱼ penalty(|uⱼ|) by coordinate descent. All coefficients share one slope κ
 * of the penalty, and each is thresholded at κ/√Qⱼⱼ of its own standard errors. For L1 the penalty is thus κ|uⱼ|; the
 * others are rescaled as in Breheny and Huang (2011), "Coordinate descent algorithms for nonconvex penalized
 * regression, with applications to biological feature selection".
 */
public final class PenalizedSquares {
    private static final int MOST_SWEEPS = 2000; // of coordinate descent, slow on correlated columns
    private static final double TOLERANCE = 1e-12; // the largest change of a sweep: near rounding, so zeros are exact

    private final double[] precision;
    private final double[] shift;
    private final Threshold threshold;
    private final int size;

    /** Each Qⱼⱼ, or zero where the data do not see the coefficient. */
    private final double[] curvatures;

    /** Takes Q and r. */
    public PenalizedSquares(double[] precision, double[] shift, Threshold threshold) {
        this.precision = precision;
        this.shift = shift;
        this.threshold = threshold;
        size = shift.length;
        curvatures = IntStream.range(0, size)
                .mapToDouble(j -> precision[j * size + j])
                .toArray();
        double unseen = 1e-7 * Math.max(Vectors.maxAbs(curvatures), 1);
        Arrays.setAll(curvatures, j -> curvatures[j] > unseen ? curvatures[j] : 0);
    }

    /** The least slope at which all coefficients are zero. */
    public double steepest() {
        return Vectors.maxAbs(shift);
    }

    /** One Qⱼⱼ. */
    public double curvature(int j) {
        return curvatures[j];
    }

    /** Returns r − Qu. */
    public double[] gradient(double[] values) {
        return Vectors.along(shift, -1, Matrices.apply(precision, values));
    }

    /** The minimum that descent reaches from a start. */
    public double[] descend(double slope, double[] start) {
        double[] values = start.clone();
        double[] gradient = gradient(values);
        double largest = 1;
        for (int sweep = 0; sweep < MOST_SWEEPS && largest > TOLERANCE; sweep++) {
            Workers.checkInterrupted();
            largest = 0;
            for (int j = 0; j < size; j++) {
                double next = curvatures[j] > 0
                        ? threshold.apply(curvatures[j] * values[j] + gradient[j], slope) / curvatures[j]
                        : 0;
                double change = next - values[j];
                values[j] = next;
                largest = Math.max(largest, curvatures[j] * change * change);
                for (int k = 0; change != 0 && k < size; k++) {
                    gradient[k] -= change * precision[j * size + k];
                }
            }
        }
        return values;
    }

    /** The degrees of freedom of a minimum: exact for L1, and for the others as if the columns were orthogonal. */
    public double degrees(double slope, double[] values) {
        return IntStream.range(0, size)
                .filter(j -> values[j] != 0)
                .mapToDouble(j -> threshold.degrees(curvatures[j] * Math.abs(values[j]) / slope))
                .sum();
    }
}
