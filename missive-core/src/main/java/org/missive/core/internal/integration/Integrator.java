package org.missive.core.internal.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuasiNormal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;

/**
 * Integrates a log density, given its normal approximation. It finds the density's shape along each axis that is wide,
 * then corrects what is left by importance sampling if that can be afforded.
 */
record Integrator(ToDoubleFunction<double[]> logDensity, Workers workers, Randomness random) {
    /** The quasi-random points that stand for a distribution that is not corrected; enough for quantiles to about 1%. */
    static final int NORMAL_POINTS = 256;

    /**
     * A normal approximation.
     *
     * @param logDensity the value at the centre
     * @param axes a square root of the covariance
     * @param logDeterminant that of the axes
     */
    record Approximation(double[] centre, double logDensity, double[] axes, double logDeterminant) {
        /** One standard deviation along an axis, in coordinates. */
        double[] axis(int index) {
            double[] axis = new double[centre.length];
            Arrays.setAll(axis, i -> axes[i * axis.length + index]);
            return axis;
        }
    }

    /**
     * The distribution, as weighted standard scores and their map to coordinates.
     *
     * @param sampled whether importance sampling corrected it
     */
    record Integral(SkewTransform transform, WeightedPoints points, double logMass, boolean sampled) {}

    /**
     * Integrates.
     *
     * @param wide the axes along which the density may not be normal
     * @param mostProbes the evaluations to spend on each side of each of them
     * @param affordable the evaluations to spend on importance sampling
     * @param otherwise what improves the transform where there is no sampling
     */
    Integral run(
            Approximation normal,
            List<Integer> wide,
            int mostProbes,
            int affordable,
            UnaryOperator<SkewTransform> otherwise) {
        int n = normal.centre().length;
        List<AxisProfile> profiles = profiles(normal, wide, mostProbes);
        SkewTransform profiled = new SkewTransform(
                normal.centre(),
                normal.axes(),
                profiles.stream().map(AxisProfile::quantiles).toList());
        if (wide.isEmpty() || !ImportanceSampler.isWorthwhile(n, affordable)) {
            double logMass = normal.logDensity()
                    + profiles.stream().mapToDouble(AxisProfile::logMass).sum();
            return new Integral(
                    otherwise.apply(profiled),
                    normalPoints(n),
                    logMass + normal.logDeterminant(),
                    /* sampled= */ false);
        }
        ImportanceSampler.Sample sample = new ImportanceSampler(
                        scores -> logDensity.applyAsDouble(profiled.coordinates(scores)) + profiled.logStretch(scores),
                        n,
                        random,
                        workers)
                .run(affordable);
        return new Integral(
                profiled,
                sample.weighted() == null ? normalPoints(n) : sample.weighted(),
                sample.logMass() + normal.logDeterminant(),
                /* sampled= */ true);
    }

    private WeightedPoints normalPoints(int dimension) {
        return WeightedPoints.equal(QuasiNormal.points(NORMAL_POINTS, dimension, random));
    }

    private List<AxisProfile> profiles(Approximation normal, List<Integer> wide, int mostProbes) {
        List<List<AxisProfile.Probe>> sides = workers.map(2 * wide.size(), task -> {
            double[] direction = Vectors.scaled(task % 2 == 0 ? -1 : 1, normal.axis(wide.get(task / 2)));
            return AxisProfile.explore(
                    distance -> normal.logDensity()
                            - logDensity.applyAsDouble(Vectors.along(normal.centre(), distance, direction)),
                    mostProbes);
        });
        List<AxisProfile> profiles = new ArrayList<>(Collections.nCopies(normal.centre().length, AxisProfile.normal()));
        for (int k = 0; k < wide.size(); k++) {
            profiles.set(wide.get(k), AxisProfile.of(sides.get(2 * k), sides.get(2 * k + 1)));
        }
        return profiles;
    }
}
