package org.missive.core.internal.variance;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Vectors;

/** The variance 1/Σₖ (aₖ/σₖ²) of a tensor product's coefficient, on the product of the grids of the σₖ². */
record SummedVariances(List<VarianceGrid> axes, double[] gaps, double[] inverses) implements Variances {
    /** Takes the weights aₖ. The last axis changes fastest. */
    static SummedVariances of(List<VarianceGrid> axes, double[] weights) {
        double[] sums = {0};
        for (int k = 0; k < weights.length; k++) {
            sums = outerSum(
                    sums,
                    Vectors.scaled(
                            weights[k] / axes.get(k).centre(), axes.get(k).inverses()));
        }
        return new SummedVariances(
                axes, Arrays.stream(sums).map(sum -> -Math.log(sum)).toArray(), sums);
    }

    @Override
    public double centre() {
        return 1;
    }

    @Override
    public double tilt(double[] logValues, double[] site, int at) {
        double[] cavity = {0};
        for (int k = 0; k < axes.size(); k++) {
            VarianceGrid axis = axes.get(k);
            int own = at + 2 * k;
            cavity = outerSum(
                    cavity,
                    IntStream.range(0, axis.gaps().length)
                            .mapToDouble(point -> axis.logCavity(point, site, own))
                            .toArray());
        }
        Vectors.addScaled(logValues, 1, cavity);
        double value = Variances.normalize(logValues);
        for (int k = 0, stride = logValues.length; k < axes.size(); k++) {
            double[] margin = new double[axes.get(k).gaps().length];
            stride /= margin.length;
            for (int point = 0; point < logValues.length; point++) {
                margin[point / stride % margin.length] += logValues[point];
            }
            axes.get(k).project(margin, site, at + 2 * k);
        }
        return value;
    }

    private static double[] outerSum(double[] slow, double[] fast) {
        double[] sums = new double[slow.length * fast.length];
        Arrays.setAll(sums, point -> slow[point / fast.length] + fast[point % fast.length]);
        return sums;
    }
}
