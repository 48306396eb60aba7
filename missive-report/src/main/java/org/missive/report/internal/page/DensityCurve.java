package org.missive.report.internal.page;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.missive.core.Marginal;
import org.missive.core.internal.math.Normal;

/**
 * A density, found from quantiles alone as probability per unit length.
 *
 * @param below the probability below each x
 */
record DensityCurve(double[] x, double[] height, double[] below) {
    private static final int POINTS = 81;
    private static final double REACH = 3.2;

    /** In normal scores. Quantiles that come from draws are rough, and this evens them at a bias of about 2%. */
    private static final double SMOOTHING = 0.2;

    static DensityCurve of(Marginal marginal) {
        double step = 2 * REACH / (POINTS - 1);
        double[] below = new double[POINTS];
        Arrays.setAll(below, i -> Normal.cdf(i * step - REACH));
        double[] x = Arrays.stream(below).map(marginal::quantile).toArray();
        double[] height = new double[POINTS];
        for (int i = 0; i < POINTS; i++) {
            double probability = 0;
            double length = 0;
            for (int j = 1; j < POINTS; j++) {
                double distance = (j - 0.5 - i) * step / SMOOTHING;
                double weight = Math.exp(-distance * distance / 2);
                probability += weight * (below[j] - below[j - 1]);
                length += weight * (x[j] - x[j - 1]);
            }
            height[i] = probability / length;
        }
        // A long tail would squeeze the body of the density into a corner.
        double lower = marginal.quantile(0.025);
        double upper = marginal.quantile(0.975);
        double margin = 0.35 * (upper - lower);
        int[] kept = IntStream.range(0, POINTS)
                .filter(i -> x[i] >= lower - margin && x[i] <= upper + margin)
                .toArray();
        return new DensityCurve(Thinning.pick(x, kept), Thinning.pick(height, kept), Thinning.pick(below, kept));
    }
}
