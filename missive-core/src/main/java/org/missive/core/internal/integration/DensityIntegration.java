package org.missive.core.internal.integration;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuasiNormal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;

/** Integrates a density of a few coordinates of which only heights are known, by the stages of {@link Integration}. */
public final class DensityIntegration {
    /** The least curvature believed, in units of the first guess at the spreads. */
    private static final double FLATTEST = 0.01;

    private static final int MOST_NEWTON_STEPS = 8;
    private static final int MOST_PROBES = 10;
    private static final int NORMAL_POINTS = 256;

    private final ToDoubleFunction<double[]> logDensity;
    private final double[] spreads;
    private final int order;
    private final Workers workers;
    private double[] centre;
    private double height;
    private double[] axes = {};
    private double logDeterminant;

    /** Coordinates with weights that sum to one, and the log of the density's integral. */
    public record Result(List<double[]> points, double[] weights, double logMass) {}

    private DensityIntegration(
            ToDoubleFunction<double[]> logDensity, double[] start, double[] spreads, Workers workers) {
        this.logDensity = logDensity;
        this.spreads = spreads;
        this.order = start.length;
        this.workers = workers;
        this.centre = start;
        this.height = logDensity.applyAsDouble(start);
    }

    /** Whether so many heights are enough to be of use in this dimension. */
    public static boolean isWorthwhile(int dimension, int affordable) {
        return ImportanceSampler.isWorthwhile(dimension, affordable / 3);
    }

    /**
     * Integrates from a point near the mode, with a guess at each coordinate's standard deviation.
     *
     * @throws NotPositiveDefiniteException if the density is not finite around that point
     */
    public static Result run(
            ToDoubleFunction<double[]> logDensity,
            double[] start,
            double[] spreads,
            int affordable,
            long seed,
            Workers workers) {
        DensityIntegration integration = new DensityIntegration(logDensity, start, spreads, workers);
        int steps = 1;
        while (integration.climb() && steps < MOST_NEWTON_STEPS) {
            steps++;
        }
        return integration.sample(affordable, new Randomness(seed));
    }

    /** The height at some multiples of two spreads from the centre. */
    private double near(int one, int oneSteps, int other, int otherSteps) {
        double[] point = centre.clone();
        point[one] += oneSteps * spreads[one];
        point[other] += otherSteps * spreads[other];
        return logDensity.applyAsDouble(point);
    }

    /** Measures the curvature, takes a Newton step, and returns whether that gained much. */
    private boolean climb() {
        List<Double> sides = workers.map(2 * order, task -> near(task / 2, 1 - 2 * (task % 2), 0, 0));
        List<Double> corners = workers.map(order * order, task -> {
            int sign = task / order < task % order ? 1 : -1;
            return task / order == task % order ? 0 : near(task / order, sign, task % order, sign);
        });
        double[] slopes = new double[order];
        double[] bends = new double[order * order];
        for (int i = 0; i < order; i++) {
            slopes[i] = 0.5 * (sides.get(2 * i) - sides.get(2 * i + 1));
            for (int j = 0; j < order; j++) {
                double along =
                        sides.get(2 * i) + sides.get(2 * i + 1) + sides.get(2 * j) + sides.get(2 * j + 1) - 4 * height;
                bends[i * order + j] = i == j
                        ? -0.5 * along
                        : 0.5 * (along + 2 * height - corners.get(i * order + j) - corners.get(j * order + i));
            }
        }
        if (!Double.isFinite(Vectors.sum(bends))) {
            throw new NotPositiveDefiniteException();
        }
        setAxes(Matrices.spectrum(bends));
        Arrays.setAll(slopes, i -> slopes[i] / spreads[i]);
        double[] scores = Matrices.apply(Matrices.transpose(axes), slopes);
        for (double length = Math.min(1, 2 / Vectors.maxAbs(scores));
                length * Vectors.maxAbs(scores) > 0.05;
                length /= 2) {
            double[] next = Vectors.along(centre, length, Matrices.apply(axes, scores));
            double gain = logDensity.applyAsDouble(next) - height;
            if (gain > 0) {
                centre = next;
                height += gain;
                return gain > 0.05;
            }
        }
        return false;
    }

    /** The symmetric square root of the covariance, which keeps long tails along the coordinates. */
    private void setAxes(Matrices.Spectrum spectrum) {
        axes = new double[order * order];
        logDeterminant = Arrays.stream(spreads).map(Math::log).sum();
        for (int k = 0; k < order; k++) {
            double[] vector = spectrum.vectors()[k];
            double length = 1 / Math.sqrt(Math.max(Math.abs(spectrum.values()[k]), FLATTEST));
            logDeterminant += Math.log(length);
            for (int at = 0; at < axes.length; at++) {
                axes[at] += spreads[at / order] * length * vector[at / order] * vector[at % order];
            }
        }
    }

    private Result sample(int affordable, Randomness random) {
        List<List<AxisProfile.Probe>> sides = workers.map(2 * order, task -> {
            double[] direction = new double[order];
            Arrays.setAll(direction, i -> (task % 2 == 0 ? -1 : 1) * axes[i * order + task / 2]);
            return AxisProfile.explore(
                    distance -> height - logDensity.applyAsDouble(Vectors.along(centre, distance, direction)),
                    MOST_PROBES);
        });
        Warp warp = new Warp(
                centre,
                axes,
                IntStream.range(0, order)
                        .mapToObj(axis -> AxisProfile.of(sides.get(2 * axis), sides.get(2 * axis + 1))
                                .quantiles())
                        .toList());
        ImportanceSampler.Sample sample = new ImportanceSampler(
                        scores -> logDensity.applyAsDouble(warp.coordinates(scores)) + warp.logStretch(scores),
                        order,
                        random,
                        workers)
                .run(affordable);
        WeightedPoints points = sample.weighted() == null
                ? WeightedPoints.equal(QuasiNormal.points(NORMAL_POINTS, order, random))
                : sample.weighted();
        return new Result(
                points.points().stream().map(warp::coordinates).toList(),
                points.weights(),
                sample.logMass() + logDeterminant);
    }
}
