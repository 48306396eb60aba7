package org.missive.core.internal.integration;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.numerics.FiniteDifferences;
import org.missive.core.internal.util.Workers;

/** Integrates a density of a few coordinates of which only values are known: it finds the mode, and hands over to the {@link Integrator}. */
public final class DensityIntegration {
    /** The least curvature believed, in units of the first guess at the spreads. */
    private static final double FLATTEST = 0.01;

    /** The start is near the mode, so two or three steps usually do. */
    private static final int MOST_NEWTON_STEPS = 8;

    /** Evaluations on each side of an axis, which reach the long tail of a variance. */
    private static final int MOST_PROBES = 10;

    /** A gain in log density, or a step in standard deviations, that the later correction makes good. */
    private static final double NEAR_MODE = 0.05;

    /** In standard deviations. */
    private static final double LONGEST_STEP = 2;

    private final ToDoubleFunction<double[]> logDensity;
    private final double[] spreads;
    private final int order;
    private final Workers workers;
    private double[] centre;
    private double atCentre;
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
        this.atCentre = logDensity.applyAsDouble(start);
    }

    /** Whether so many evaluations are enough to be of use in this dimension. */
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
        while (integration.newtonStep() && steps < MOST_NEWTON_STEPS) {
            steps++;
        }
        return integration.sample(affordable, new Randomness(seed));
    }

    /** Measures the curvature, takes a Newton step, and returns whether that gained much. */
    private boolean newtonStep() {
        FiniteDifferences.Derivatives derivatives =
                FiniteDifferences.ofValues(logDensity, centre, atCentre, spreads, workers);
        double[] slopes = derivatives.gradient();
        if (!Double.isFinite(Vectors.sum(derivatives.information()))) {
            throw new NotPositiveDefiniteException();
        }
        setAxes(Matrices.spectrum(derivatives.information()));
        Arrays.setAll(slopes, i -> slopes[i] / spreads[i]);
        double[] scores = Matrices.apply(Matrices.transpose(axes), slopes);
        for (double length = Math.min(1, LONGEST_STEP / Vectors.maxAbs(scores));
                length * Vectors.maxAbs(scores) > NEAR_MODE;
                length /= 2) {
            double[] next = Vectors.along(centre, length, Matrices.apply(axes, scores));
            double gain = logDensity.applyAsDouble(next) - atCentre;
            if (gain > 0) {
                centre = next;
                atCentre += gain;
                return gain > NEAR_MODE;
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
        Integrator.Integral integral = new Integrator(logDensity, workers, random)
                .run(
                        new Integrator.Approximation(centre, atCentre, axes, logDeterminant),
                        IntStream.range(0, order).boxed().toList(),
                        MOST_PROBES,
                        affordable,
                        UnaryOperator.identity());
        return new Result(
                integral.points().points().stream()
                        .map(integral.transform()::coordinates)
                        .toList(),
                integral.points().weights(),
                integral.logMass());
    }
}
