package org.missive.models.internal.belief;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.models.internal.term.Columns;

/**
 * Any density of one number, as weights on points. The points are evenly spaced around the mode of the interval's
 * coordinate and spread out smoothly beyond, so that the trapezoid rule reaches any tail.
 */
public final class Grid {
    /** What a density is a density of. */
    private enum Measure {
        COORDINATE,
        VALUE
    }

    private static final double STRETCH = 12; // steps after which the spacing grows, to reach long tails
    private static final double LOG_DENSITY_RANGE = 28; // below the peak: 1e-12 of it adds nothing
    private static final int MOST_STEPS = 120; // each way from the peak
    private static final int FINER = 8; // points within a cell, for quantiles
    private static final int RULE_ORDER = 6; // nodes that stand for the grid in products

    private final ScalarRange interval;
    private final Peak peak;
    private final int first;
    private final Points points;
    private final double entropy;
    private volatile double @Nullable [] cumulative;
    private volatile @Nullable Points rule;

    /** Values, with weights that sum to one. */
    public record Points(double[] values, double[] weights) {}

    /** A coordinate near the mode, and the grid's spacing there. */
    private record Peak(double coordinate, double spacing) {
        double at(double index) {
            return coordinate + spacing * STRETCH * Math.sinh(index / STRETCH);
        }
    }

    private Grid(ScalarRange interval, Peak peak, int first, Points points, double entropy) {
        this.interval = interval;
        this.peak = peak;
        this.first = first;
        this.points = points;
        this.entropy = entropy;
    }

    static Grid point(ScalarRange interval, double value) {
        return new Grid(
                interval, new Peak(interval.coordinate(value), 0), 0, new Points(Columns.of(value), Columns.of(1)), 0);
    }

    /** The point at which a log density of the value is highest. */
    static Grid mode(ScalarRange interval, DoubleUnaryOperator logDensity, Grid near) {
        return point(
                interval,
                interval.value(findPeak(logValue(interval, logDensity, Measure.VALUE), near, 1e-13)
                        .coordinate()));
    }

    static Grid of(ScalarRange interval, DoubleUnaryOperator logDensity, Grid near) {
        DoubleUnaryOperator logValue = logValue(interval, logDensity, Measure.COORDINATE);
        Peak found = findPeak(logValue, near, 1.5);
        Peak peak = new Peak(
                found.coordinate(), 0.5 * Math.min(found.spacing(), interval.bounded() ? 0.8 : Double.MAX_VALUE));
        double[] logValues = new double[2 * MOST_STEPS + 1];
        logValues[MOST_STEPS] = logValue.applyAsDouble(peak.coordinate());
        double top = logValues[MOST_STEPS];
        int[] ends = new int[2];
        for (int side = 0; side < 2; side++) {
            for (int k = 0;
                    Math.abs(k) < MOST_STEPS && logValues[MOST_STEPS + k] > top - LOG_DENSITY_RANGE;
                    top = Math.max(top, logValues[MOST_STEPS + k])) {
                k += 2 * side - 1;
                logValues[MOST_STEPS + k] = logValue.applyAsDouble(peak.at(k));
                ends[side] = logValues[MOST_STEPS + k] > top - 3 * LOG_DENSITY_RANGE ? k : ends[side];
            }
        }
        double[] logWeights = new double[ends[1] - ends[0] + 1];
        Arrays.setAll(
                logWeights,
                i -> logValues[MOST_STEPS + ends[0] + i]
                        + Math.log(peak.spacing() * Math.cosh((ends[0] + i) / STRETCH)));
        double entropy = Logistic.logSumExp(logWeights);
        double[] weights = Logistic.normalize(logWeights);
        double[] values = new double[weights.length];
        for (int i = 0; i < values.length; i++) {
            double coordinate = peak.at(ends[0] + i);
            values[i] = interval.value(coordinate);
            entropy -= weights[i] * (logValues[MOST_STEPS + ends[0] + i] - interval.logJacobian(coordinate));
        }
        return new Grid(interval, peak, ends[0], new Points(values, weights), entropy);
    }

    private static DoubleUnaryOperator logValue(ScalarRange interval, DoubleUnaryOperator logDensity, Measure measure) {
        return coordinate -> {
            double value = interval.value(coordinate);
            double logValue = interval.contains(value)
                    ? logDensity.applyAsDouble(value)
                            + (measure == Measure.COORDINATE ? interval.logJacobian(coordinate) : 0)
                    : Double.NaN;
            return logValue < Double.POSITIVE_INFINITY ? logValue : Double.NEGATIVE_INFINITY;
        };
    }

    /** Strides uphill, then narrows until the two neighbours together are lower by less than {@code flat}. */
    private static Peak findPeak(DoubleUnaryOperator logValue, Grid near, double flat) {
        double place = near.peak.coordinate();
        double here = logValue.applyAsDouble(place);
        for (int k = -16; k <= 16 && (near.peak.spacing() == 0 || here == Double.NEGATIVE_INFINITY); k++) {
            double there = logValue.applyAsDouble(0.75 * k);
            place = there > here ? 0.75 * k : place;
            here = Math.max(here, there);
        }
        double stride = near.peak.spacing() > 0 ? 2 * near.peak.spacing() : 0.5;
        for (int step = 0; step < 500 && here > Double.NEGATIVE_INFINITY; step++) {
            double left = logValue.applyAsDouble(place - stride);
            double right = logValue.applyAsDouble(place + stride);
            double fall = 2 * here - left - right;
            if (Math.max(left, right) > here) {
                place += right > left ? stride : -stride;
                here = Math.max(left, right);
                stride *= 2;
            } else if (fall < flat || stride < 1e-12 * (1 + Math.abs(place))) {
                return new Peak(place, stride / Math.sqrt(Math.max(Math.min(fall, 2), 0.01)));
            } else {
                stride /= 3;
            }
        }
        throw new NotPositiveDefiniteException();
    }

    public Points points() {
        return points;
    }

    double entropy() {
        return entropy;
    }

    public double mean(DoubleUnaryOperator function) {
        double sum = 0;
        for (int i = 0; i < points.values().length; i++) {
            sum += points.weights()[i] * function.applyAsDouble(points.values()[i]);
        }
        return sum;
    }

    /** A Gauss rule of a few points for this density of the coordinate, by the recurrence of its orthogonal polynomials. */
    public Points rule() {
        Points known = points.values().length <= RULE_ORDER ? points : rule;
        if (known != null) {
            return known;
        }
        double[] jacobi = new double[RULE_ORDER * RULE_ORDER];
        double[] current = Arrays.stream(points.weights()).map(Math::sqrt).toArray();
        double[] earlier = new double[current.length];
        for (int k = 0; k < RULE_ORDER; k++) {
            double[] next = current.clone();
            Arrays.setAll(next, i -> next[i] * Math.sinh((first + i) / STRETCH));
            jacobi[k * (RULE_ORDER + 1)] = Vectors.dot(next, current);
            Vectors.addScaled(next, -Vectors.dot(next, current), current);
            Vectors.addScaled(next, -Vectors.dot(next, earlier), earlier);
            double norm = Math.sqrt(Vectors.dot(next, next));
            if (k + 1 < RULE_ORDER) {
                jacobi[k * (RULE_ORDER + 1) + 1] = norm;
            }
            earlier = current;
            current = Vectors.scaled(1 / Math.max(norm, Double.MIN_NORMAL), next);
        }
        Matrices.mirror(jacobi, RULE_ORDER);
        Matrices.Spectrum spectrum = Matrices.spectrum(jacobi);
        known = new Points(
                Arrays.stream(spectrum.values())
                        .map(node -> interval.value(peak.coordinate() + peak.spacing() * STRETCH * node))
                        .toArray(),
                Arrays.stream(spectrum.vectors())
                        .mapToDouble(vector -> vector[0] * vector[0])
                        .toArray());
        rule = known;
        return known;
    }

    double quantile(double probability) {
        if (points.values().length < 3) {
            return points.values()[0];
        }
        double[] below = cumulative();
        double wanted = probability * below[below.length - 1];
        int found = Arrays.binarySearch(below, wanted);
        int cell = Math.max(0, Math.min(found >= 0 ? found : -found - 2, below.length - 2));
        double within = (wanted - below[cell]) / Math.max(below[cell + 1] - below[cell], Double.MIN_NORMAL);
        return interval.value(peak.at(first + (cell + within) / FINER));
    }

    /** Sums on a finer grid, with the log weights interpolated by parabolas. */
    private double[] cumulative() {
        double[] below = cumulative;
        if (below == null) {
            double[] logs = Arrays.stream(points.weights())
                    .map(weight -> Math.log(weight + Double.MIN_NORMAL))
                    .toArray();
            below = new double[FINER * (logs.length - 1) + 1];
            for (int cell = 1; cell < below.length; cell++) {
                double place = (cell - 0.5) / FINER;
                int middle = Math.max(1, Math.min((int) Math.round(place), logs.length - 2));
                double gap = place - middle;
                double curvature = Math.max(-4, logs[middle + 1] - 2 * logs[middle] + logs[middle - 1]);
                double log = logs[middle] + 0.5 * gap * (logs[middle + 1] - logs[middle - 1] + gap * curvature);
                below[cell] = below[cell - 1]
                        + Math.exp(Math.min(log, 0.5 + Math.max(logs[(int) place], logs[(int) place + 1])));
            }
            cumulative = below;
        }
        return below;
    }
}
