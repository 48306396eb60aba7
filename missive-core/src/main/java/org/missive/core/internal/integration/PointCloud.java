package org.missive.core.internal.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuasiNormal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.Hyperposterior;

/**
 * The hyperparameters' posterior after integration: weighted scores, each blurred by a normal kernel so that draws are
 * continuous, and carried to coordinates by a {@link SkewTransform}.
 *
 * @param scores the kernels' centres, point after point
 * @param cumulative the running total of the points' weights
 * @param components each point's component of the coefficients' mixture
 * @param bandwidths the kernel's standard deviation along each axis
 */
public record PointCloud(
        SkewTransform transform, double[] scores, double[] cumulative, int[] components, double[] bandwidths)
        implements Hyperposterior {
    private static final int SUMMARY_POINTS = 4096; // enough for tail quantiles that do not jitter

    public PointCloud {
        if (bandwidths.length != transform.centre().length
                || components.length != cumulative.length
                || cumulative.length == 0
                || scores.length != cumulative.length * bandwidths.length) {
            throw new IllegalArgumentException("the points do not fit the warp");
        }
    }

    /** Draws the points in towards their mean by as much as the kernel spreads them, which keeps their variance. */
    static PointCloud of(SkewTransform transform, WeightedPoints weighted, int[] components) {
        int n = weighted.dimension();
        double blur = Math.min(0.75, 0.9 * Math.pow(n / weighted.effectiveSize(), 0.4));
        double[] mean = weighted.mean();
        double[] scores = new double[n * components.length];
        for (int i = 0; i < components.length; i++) {
            double[] drawnIn = Vectors.between(mean, weighted.points().get(i), Math.sqrt(1 - blur));
            System.arraycopy(drawnIn, 0, scores, i * n, n);
        }
        double[] cumulative = weighted.weights().clone();
        for (int i = 1; i < cumulative.length; i++) {
            cumulative[i] += cumulative[i - 1];
        }
        double[] bandwidths = weighted.variances();
        Arrays.setAll(bandwidths, j -> Math.sqrt(blur * bandwidths[j]));
        return new PointCloud(transform, scores, cumulative, components, bandwidths);
    }

    @Override
    public Draw draw(Randomness random) {
        int point = pointAt(random.uniform());
        return new Draw(components[point], coordinates(point, random.normals(bandwidths.length)));
    }

    @Override
    public List<double[]> sample(Randomness random) {
        double[][] noise = QuasiNormal.points(SUMMARY_POINTS, bandwidths.length, random);
        List<double[]> points = new ArrayList<>();
        for (int i = 0; i < noise.length; i++) {
            points.add(coordinates(pointAt((i + 0.5) / noise.length), noise[i]));
        }
        return points;
    }

    private int pointAt(double probability) {
        int found = Arrays.binarySearch(cumulative, probability);
        return Math.min(found >= 0 ? found : -found - 1, cumulative.length - 1);
    }

    private double[] coordinates(int point, double[] noise) {
        for (int j = 0; j < noise.length; j++) {
            noise[j] = scores[point * noise.length + j] + bandwidths[j] * noise[j];
        }
        return transform.coordinates(noise);
    }
}
