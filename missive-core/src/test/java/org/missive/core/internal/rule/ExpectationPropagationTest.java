package org.missive.core.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Trigamma;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.density.ComplementaryLogLog;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.GammaResponse;
import org.missive.core.internal.density.Logit;
import org.missive.core.internal.density.NegativeBinomial;
import org.missive.core.internal.density.Poisson;
import org.missive.core.internal.density.Probit;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.density.Student;
import org.missive.core.internal.math.Normal;

class ExpectationPropagationTest {
    private static final List<Density> DENSITIES = List.of(
            new Logit(),
            new Probit(),
            new ComplementaryLogLog(),
            new Poisson(),
            new NegativeBinomial(1.5),
            new GammaResponse(3),
            new Student(1, 5));

    /** The worked message of Kim and Wand (2018), recomputed by quadrature: natural parameters in and out. */
    @Test
    void theProbitMessageHasItsKnownValue() {
        Row row = row(0, 0.7 / 0.8, 1 / 0.8, 0, 0);
        new ExpectationPropagation().apply(new Probit(), row);
        assertThat(row.shift()).isCloseTo(-0.87351827, within(1e-8));
        assertThat(-0.5 * row.precision).isCloseTo(-0.28228105, within(1e-8));
    }

    @Property(tries = 150, seed = "1")
    void settlesOnTheTiltedMomentsOfAFineGrid(
            @ForAll @IntRange(max = 6) int family,
            @ForAll @IntRange(min = 0, max = 1) int outcome,
            @ForAll @DoubleRange(min = -3, max = 3) double mean,
            @ForAll @DoubleRange(min = -3, max = 2) double logSd) {
        Density density = DENSITIES.get(family);
        double response = family < 3 ? outcome : family < 5 ? 7 * outcome : 0.5 + 2 * outcome;
        double variance = Math.exp(2 * logSd);
        double precision = 0;
        double shift = 0;
        for (int pass = 0; pass < 4; pass++) {
            Row row = row(response, mean, variance, precision, shift);
            new ExpectationPropagation().apply(density, row);
            precision = row.precision;
            shift = row.shift();
        }
        Row settled = row(response, mean, variance, precision, shift);

        double[] sums = new double[3];
        Row probe = row(response, 0, 1, 0, 0);
        double step = Math.sqrt(variance) / 500;
        for (int k = -10_000; k <= 10_000; k++) {
            density.evaluate(probe, mean + k * step);
            double weight = Math.exp(probe.value + density.constant(probe) + Normal.logDensity(k / 500.0)) / 500;
            sums[0] += weight;
            sums[1] += weight * k * step;
            sums[2] += weight * k * step * k * step;
        }
        double gap = sums[1] / sums[0];
        assertThat(settled.mean).isCloseTo(mean + gap, within(3e-3 * Math.sqrt(settled.variance)));
        assertThat(settled.variance)
                .isCloseTo(Math.min(variance, sums[2] / sums[0] - gap * gap), withinPercentage(0.6));
        assertThat(new ExpectationPropagation().leaveOneOut(density, settled))
                .isCloseTo(Math.log(sums[0]), within(2e-3));
    }

    /** A rare level with no events has a cavity so wide that the likelihood is a wall, some way out in its flank. */
    @Property(tries = 60, seed = "1")
    void aWallInTheFlankOfAWideCavitySendsItsOwnPrecision(
            @ForAll @IntRange(max = 3) int family,
            @ForAll @DoubleRange(min = 1, max = 4) double distance,
            @ForAll @DoubleRange(min = 10, max = 300) double sd) {
        Density density = DENSITIES.get(family);
        Row row = row(0, -distance * sd, sd * sd, 0, 0);
        new ExpectationPropagation().apply(density, row);

        double[] sums = new double[3];
        Row probe = row(0, 0, 1, 0, 0);
        for (double z = -9; z < 9; z += 0.2 / sd) {
            density.evaluate(probe, (z - distance) * sd);
            double weight = Math.exp(probe.value + Normal.logDensity(z));
            sums[0] += weight;
            sums[1] += weight * z;
            sums[2] += weight * z * z;
        }
        double variance = sums[2] / sums[0] - Math.pow(sums[1] / sums[0], 2);
        assertThat(row.precision * sd * sd).isCloseTo(1 / variance - 1, withinPercentage(1));
    }

    /** Under a flat cavity a count's log rate is log-gamma, with mean ψ(y) and variance ψ′(y). */
    @Test
    void aFlatCavityLeavesTheLikelihoodsOwnMoments() {
        Row row = row(3, 0, 1e10, 2, 1);
        new ExpectationPropagation().apply(new Poisson(), row);
        assertThat(row.shift() / row.precision).isCloseTo(Digamma.value(3), within(1e-3));
        assertThat(1 / row.precision).isCloseTo(Trigamma.value(3), within(1e-3));
    }

    /** A row whose belief is a normal cavity times a message. */
    private static Row row(double response, double mean, double variance, double precision, double shift) {
        Row row = new Row();
        row.response = response;
        row.variance = 1 / (1 / variance + precision);
        row.mean = row.variance * (mean / variance + shift);
        row.sitePrecision = precision;
        row.siteSlope = shift - precision * row.mean;
        return row;
    }
}
