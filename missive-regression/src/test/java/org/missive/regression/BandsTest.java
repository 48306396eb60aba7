package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.data.Table;

class BandsTest {
    private static final Fit CARS = Missive.fit(Examples.CARS, "MPG.city ~ Origin + s(Weight, by=Origin, k=6)");
    private static final Smooth HOME = CARS.smooth("s(Weight):OriginUSA");

    @Test
    void aContrastIsTheDifferenceOfTwoPredictions() {
        Table rows = Table.builder()
                .add("Weight", 2500, 2500)
                .add("Origin", new String[] {"USA", "non-USA"})
                .build();
        Draws draws = CARS.draws(DrawOptions.defaults().withCount(20_000).at(rows));
        Marginal sampled = QuantileMarginal.ofDraws(Vectors.along(draws.column("eta[1]"), -1, draws.column("eta[2]")));
        Curve.Point point = HOME.minus(CARS.smooth("s(Weight):Originnon-USA"))
                .band(0.9, 2500)
                .get(0);
        assertThat(point.mean()).isCloseTo(sampled.mean(), within(0.03 * point.sd()));
        assertThat(point.lower()).isCloseTo(sampled.quantile(0.05), within(0.06 * point.sd()));
    }

    @Test
    void aDerivativeMatchesFiniteDifferences() {
        List<Curve.Point> near = HOME.band(0.95, 2999, 3001);
        assertThat(HOME.derivative().band(0.95, 3000).get(0).mean())
                .isCloseTo((near.get(1).mean() - near.get(0).mean()) / 2, withinPercentage(0.01));
    }

    @Test
    void aSimultaneousBandHoldsItsShareOfWholeCurves() {
        Fit fit = Missive.fit(Examples.MOTORCYCLE, "accel ~ s(times, k=15)");
        double[] grid = fit.smooth("s(times)").grid(40);
        List<Curve.Point> band = fit.smooth("s(times)").band(0.9, grid);
        Draws draws = fit.draws(DrawOptions.defaults()
                .withCount(8000)
                .withSeed(5)
                .at(Table.builder().add("times", grid).build()));
        int first = draws.names().indexOf("eta[1]");
        int held = 0;
        for (double[] draw : draws) {
            held += IntStream.range(0, grid.length)
                            .allMatch(i -> draw[first + i] - draw[0]
                                            > band.get(i).simultaneousLower()
                                    && draw[first + i] - draw[0] < band.get(i).simultaneousUpper())
                    ? 1
                    : 0;
        }
        assertThat(held / 8000.0).isCloseTo(0.9, within(0.015));
    }

    /** From Ve of gam(accel ~ s(times, bs = "cr", k = 12), method = "REML") in mgcv 1.8-41. */
    @Test
    void samplingDeviationsMatchMgcv() {
        Fit fit = Missive.fit(
                Examples.MOTORCYCLE,
                "accel ~ s(times, bs='cr', k=12)",
                FitOptions.defaults().withMethod(Method.REML));
        assertThat(fit.smooth("s(times)").samplingSd(10, 21, 50))
                .containsExactly(new double[] {5.8606454, 5.4706760, 7.4809819}, within(2e-3));
    }
}
