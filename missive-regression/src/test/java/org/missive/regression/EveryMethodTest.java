package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.missive.core.BadInputException;

class EveryMethodTest {
    private static final String COUNTS = "incidence ~ s(size, k=5) + (1 | herd)";

    static Stream<Arguments> pairings() {
        Stream<FitOptions> gaussian = Arrays.stream(Method.values())
                .map(method -> FitOptions.defaults().withMethod(method));
        FitOptions counts = FitOptions.of(Family.NEGBINOMIAL);
        Stream<FitOptions> others = Stream.of(
                FitOptions.defaults().withMethod(Method.VMP).withFactorization(Factorization.TERMS),
                counts.withMethod(Method.VMP).withRule(Rule.POLYA_GAMMA),
                counts.withMethod(Method.ML),
                counts.withMethod(Method.ML).withRule(Rule.JENSEN),
                counts.withMethod(Method.ML).withRule(Rule.GVA).withFactorization(Factorization.TERMS),
                counts.withMethod(Method.SIMFVI),
                counts.withMethod(Method.EP),
                counts.withMethod(Method.CV),
                counts.withMethod(Method.GIBBS).withDraws(400));
        return Stream.concat(gaussian, others).map(Arguments::of);
    }

    @ParameterizedTest
    @MethodSource("pairings")
    void aFitIsTheSameOnAnyThreadsAndAfterSaving(FitOptions options, @TempDir Path folder) {
        Fit fit = Missive.fit(Examples.CBPP, COUNTS, options.withThreads(1));
        fit.save(folder.resolve("fit.json"));
        Map<String, ?> row = Map.of("size", 12, "herd", 3);
        PredictOptions observation = PredictOptions.defaults().forObservation();
        DrawOptions draws = DrawOptions.defaults().withCount(3).withGroups();
        assertThat(fit.predict(row).sd()).isPositive();
        for (Fit other : List.of(
                Fit.load(folder.resolve("fit.json")), Missive.fit(Examples.CBPP, COUNTS, options.withThreads(3)))) {
            assertThat(other.summary()).isEqualTo(fit.summary());
            assertThat(other.diagnostics()).isEqualTo(fit.diagnostics());
            assertThat(other.predict(row).upper()).isCloseTo(fit.predict(row).upper(), within(1e-8));
            assertThat(other.predict(row, observation).sd())
                    .isCloseTo(fit.predict(row, observation).sd(), within(1e-8));
            assertThat(other.draws(draws).iterator().next())
                    .containsExactly(fit.draws(draws).iterator().next(), within(1e-8));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"GCV", "EP", "SIMFVI"})
    void aTensorProductIsCloseToItsRemlFit(Method method) {
        String formula = "log(MPG.city) ~ te(Weight, Horsepower, k=4)";
        Map<String, ?> row = Map.of("Weight", 3000, "Horsepower", 140);
        Prediction reml = Missive.fit(
                        Examples.CARS, formula, FitOptions.defaults().withMethod(Method.REML))
                .predict(row);
        Fit fit = Missive.fit(Examples.CARS, formula, FitOptions.defaults().withMethod(method));
        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.predict(row).mean()).isCloseTo(reml.mean(), within(reml.sd()));
    }

    static Stream<Arguments> refusals() {
        FitOptions counts = FitOptions.of(Family.POISSON);
        return Stream.of(
                Arguments.of(counts.withMethod(Method.GIBBS), "are auto, vmp, ep, reml, ml, gcv"),
                Arguments.of(
                        counts.withMethod(Method.ML).withFactorization(Factorization.TERMS), "the rule gva, jensen"),
                Arguments.of(
                        counts.withMethod(Method.ML).withRule(Rule.JENSEN), "the rules that do are laplace, ep, gva"),
                Arguments.of(counts.withRule(Rule.LAPLACE), "the rules that do are ep, gva"),
                Arguments.of(counts.withFactorization(Factorization.TERMS), "use vmp"),
                Arguments.of(counts.withChains(2), "use gibbs"),
                Arguments.of(counts.withMethod(Method.REML).withPrior("(Intercept) ~ normal(0, 1)"), "uses no priors"),
                Arguments.of(
                        FitOptions.defaults().withMethod(Method.GIBBS).withFactorization(Factorization.ROTATED),
                        "no groups"),
                Arguments.of(
                        FitOptions.defaults().withMethod(Method.VMP).withFactorization(Factorization.ROTATED),
                        "one smooth"));
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void aPairingThatDoesNotExistIsRefusedWithThoseThatDo(FitOptions options, String remedy) {
        assertThatThrownBy(() -> Missive.fit(Examples.CBPP, COUNTS, options))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(remedy);
    }

    @Test
    void chainsThatAreTooShortSaySo() {
        Fit fit = Missive.fit(
                Examples.CBPP,
                COUNTS,
                FitOptions.defaults().withMethod(Method.GIBBS).withDraws(100));
        assertThat(fit.warnings()).anyMatch(warning -> warning.endsWith("ask for more draws"));
    }
}
