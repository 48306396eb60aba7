package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.missive.core.Marginal;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.data.Table;

class PredictionTest {
    private static final Fit SLEEP = Missive.fit(Examples.SLEEP, "Reaction ~ s(Days, k=6) + (Days | Subject)");

    /** R 4.2.2's predict.lm() gives 22.9512, with the prediction interval (16.8831, 29.0193). */
    @Test
    void aNewObservationHasTheClassicalInterval() {
        Prediction prediction = Missive.fit(Examples.CARS, "MPG.city ~ Weight")
                .predict(Map.of("Weight", 3000), PredictOptions.defaults().forObservation());
        assertThat(prediction.mean()).isCloseTo(22.9512, within(1e-3));
        assertThat(prediction.lower()).isCloseTo(16.8831, within(0.08));
        assertThat(prediction.upper()).isCloseTo(29.0193, within(0.08));
    }

    @Test
    void predictionsAgreeWithDraws() {
        Table rows = Table.builder()
                .add("Days", 2, 11, 4)
                .add("Subject", 308, 372, 1)
                .build();
        Draws draws = SLEEP.draws(DrawOptions.defaults().withCount(20_000).at(rows));
        List<Prediction> predictions = SLEEP.predict(rows);
        for (int row = 0; row < 3; row++) {
            Marginal sampled = QuantileMarginal.ofDraws(draws.column("eta[" + (row + 1) + "]"));
            Prediction exact = predictions.get(row);
            assertThat(sampled.mean()).isCloseTo(exact.mean(), within(0.03 * exact.sd()));
            assertThat(sampled.sd()).isCloseTo(exact.sd(), withinPercentage(3));
            assertThat(sampled.quantile(0.975)).isCloseTo(exact.upper(), within(0.1 * exact.sd()));
        }
        assertThat(predictions).extracting(Prediction::extrapolated).containsExactly(false, true, false);
        assertThat(predictions).extracting(Prediction::newGroup).containsExactly(false, false, true);
    }

    @Test
    void oneRowScoresAsItDoesInATable() {
        assertThat(SLEEP.predict(Map.of("Days", 0, "Subject", "308")))
                .isEqualTo(SLEEP.predict(Table.read(Examples.SLEEP)).get(0));
    }

    /** With a flat prior on the log rate, a new count is negative binomial with size Σy and mean ȳ. */
    @Test
    void aNewCountHasTheExactPredictiveSpread() {
        Table counts = Table.builder().add("y", 48, 61, 55, 36).build();
        Prediction prediction = Missive.fit(counts, "y ~ 1", FitOptions.of(Family.POISSON))
                .predict(Map.of(), PredictOptions.defaults().forObservation());
        PascalDistribution exact = PascalDistribution.of(200, 0.8);
        assertThat(prediction.sd()).isCloseTo(Math.sqrt(exact.getVariance()), within(0.01));
        assertThat(prediction.lower()).isEqualTo(exact.inverseCumulativeProbability(0.025));
        assertThat(prediction.upper()).isEqualTo(exact.inverseCumulativeProbability(0.975));
    }

    /** With 4,000 rows and no predictor, a new response follows the family at the posterior means. */
    @ParameterizedTest
    @EnumSource(names = {"GAMMA", "NEGBINOMIAL", "STUDENT"})
    void aNewResponseHasItsFamilysQuantiles(Family family) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(5L);
        double[] y = switch (family) {
            case GAMMA ->
                GammaDistribution.of(3, 2).createSampler(random).samples(4000).toArray();
            case STUDENT ->
                TDistribution.of(5).createSampler(random).samples(4000).toArray();
            default ->
                PascalDistribution.of(3, 0.1)
                        .createSampler(random)
                        .samples(4000)
                        .asDoubleStream()
                        .toArray();
        };
        Fit fit = Missive.fit(Table.builder().add("y", y).build(), "y ~ 1", FitOptions.of(family));
        Prediction next = fit.predict(Map.of(), PredictOptions.defaults().forObservation());
        double centre = fit.parameter("(Intercept)").mean();
        double shape = fit.parameter(family == Family.STUDENT ? "nu" : "shape").mean();
        DoubleUnaryOperator below = switch (family) {
            case GAMMA -> GammaDistribution.of(shape, Math.exp(centre) / shape)::cumulativeProbability;
            case STUDENT ->
                value -> TDistribution.of(shape)
                        .cumulativeProbability(
                                (value - centre) / fit.parameter("sigma").mean());
            default ->
                value ->
                        BetaDistribution.of(shape, value + 1).cumulativeProbability(shape / (shape + Math.exp(centre)));
        };
        // A count's quantile is the first whole number that passes the probability.
        double step = family == Family.NEGBINOMIAL ? 1 : 0;
        assertThat(0.025)
                .isBetween(below.applyAsDouble(next.lower() - step) - 5e-4, below.applyAsDouble(next.lower()) + 5e-4);
        assertThat(0.975)
                .isBetween(below.applyAsDouble(next.upper() - step) - 5e-4, below.applyAsDouble(next.upper()) + 5e-4);
    }
}
