package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.missive.core.Marginal;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;

class FamiliesTest {
    /** Estimates and standard errors from R 4.2.2's glm(), with MASS's glm.nb() and gamma.shape(). */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cbpp | cbind(incidence, size - incidence) ~ period | BINOMIAL | LOGIT | period | -0.654690 | 0.118564
            cbpp | cbind(incidence, size - incidence) ~ period | BINOMIAL | PROBIT | period | -0.327929 | 0.058486
            cbpp | cbind(incidence, size - incidence) ~ period | BINOMIAL | CLOGLOG | period | -0.621542 | 0.112198
            cbpp | incidence ~ period + offset(log(size)) | POISSON | LOG | period | -0.580140 | 0.111495
            cars93 | Price ~ Horsepower | GAMMA | LOG | Horsepower | 0.00745086 | 0.000515774
            cars93 | Horsepower ~ log(Weight) | NEGBINOMIAL | LOG | log(Weight) | 1.502283 | 0.111008
            """)
    void areCloseToMaximumLikelihood(
            String data, String formula, Family family, Link link, String name, double estimate, double error) {
        for (Method method : List.of(Method.AUTO, Method.VMP)) {
            Fit fit = Missive.fit(
                    Examples.CARS.resolveSibling(data + ".csv"),
                    formula,
                    FitOptions.of(family).withLink(link).withMethod(method).withPriors(Priors.DIFFUSE));
            assertThat(fit.outcome().converged()).isTrue();
            assertThat(fit.parameter(name).mean()).isCloseTo(estimate, within(0.1 * error));
            assertThat(fit.parameter(name).sd()).isCloseTo(error, withinPercentage(10));
        }
    }

    @ParameterizedTest
    @CsvSource({"LOGIT, POLYA_GAMMA", "PROBIT, ALBERT_CHIB"})
    void looserBoundsGiveLessEvidenceAndNarrowerIntervals(Link link, Rule rule) {
        String formula = "cbind(incidence, size - incidence) ~ period + (1 | herd)";
        FitOptions options = FitOptions.of(Family.BINOMIAL).withLink(link).withMethod(Method.VMP);
        Fit tight = Missive.fit(Examples.CBPP, formula, options);
        Fit loose = Missive.fit(Examples.CBPP, formula, options.withRule(rule));
        assertThat(loose.logEvidence()).isLessThan(tight.logEvidence());
        assertThat(loose.parameter("period").sd())
                .isLessThan(tight.parameter("period").sd());
        assertThat(loose.parameter("period").mean())
                .isCloseTo(tight.parameter("period").mean(), withinPercentage(10));
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "VMP"})
    void studentRecoversItsScaleAndTails(Method method) {
        Randomness random = new Randomness(4);
        double[] x = random.normals(1500);
        double[] y = Arrays.stream(x)
                .map(v -> 2 * v + 0.5 * random.normal() / Math.sqrt(random.chiSquared(4) / 4))
                .toArray();
        Fit fit = Missive.fit(
                Table.builder().add("x", x).add("y", y).build(),
                "y ~ x",
                FitOptions.of(Family.STUDENT).withMethod(method));
        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.parameter("x").mean()).isCloseTo(2, within(0.05));
        assertThat(fit.parameter("sigma").mean()).isCloseTo(0.5, within(0.05));
        assertThat(fit.parameter("nu").mean()).isCloseTo(4, within(1.2));
    }

    @Test
    void meanFieldConvergesForStudentRowsWithLightTails() {
        FitOptions options = FitOptions.of(Family.STUDENT).withMethod(Method.VMP);
        assertThat(Missive.fit(Examples.CARS.resolveSibling("field.csv"), "level ~ s(x)", options)
                        .outcome()
                        .converged())
                .isTrue();
    }

    @Test
    void frequencyWeightsEqualRepeatedRows() {
        FitOptions options =
                FitOptions.of(Family.POISSON).withMethod(Method.VMP).withPriors(Priors.DIFFUSE);
        Table counted = Table.builder()
                .add("y", 1, 4, 9)
                .add("x", 0, 1, 2)
                .add("w", 2, 1, 2)
                .build();
        Table repeated =
                Table.builder().add("y", 1, 1, 4, 9, 9).add("x", 0, 0, 1, 2, 2).build();
        Marginal weighted =
                Missive.fit(counted, "y ~ x", options.withWeights("w")).parameter("x");
        Marginal plain = Missive.fit(repeated, "y ~ x", options).parameter("x");
        assertThat(weighted.mean()).isCloseTo(plain.mean(), within(1e-4));
        assertThat(weighted.sd()).isCloseTo(plain.sd(), within(1e-4));
    }

    /** From glm() in R 4.2.2, with the residual deviance over its degrees of freedom as the dispersion. */
    @Test
    void quasiFamiliesMatchGlm() {
        Fit counts = Missive.fit(
                Examples.EPILEPSY,
                "y ~ log(base) + trt",
                FitOptions.of(Family.QUASIPOISSON).withMethod(Method.REML));
        assertThat(counts.parameter("dispersion").mean()).isCloseTo(4.2160086, within(1e-3));
        assertThat(counts.parameter("log(base)").mean()).isCloseTo(1.17646257, within(1e-4));
        assertThat(counts.parameter("log(base)").sd()).isCloseTo(0.0633675, within(1e-4));
        Fit herds = Missive.fit(
                Examples.CBPP,
                "cbind(incidence, size - incidence) ~ period",
                FitOptions.of(Family.QUASIBINOMIAL).withMethod(Method.REML));
        assertThat(herds.parameter("dispersion").mean()).isCloseTo(2.1897749, within(1e-3));
        assertThat(herds.parameter("period").sd()).isCloseTo(0.17544957, within(1e-4));
        assertThatThrownBy(() -> counts.predict(
                        Map.of("base", 10, "trt", "placebo"),
                        PredictOptions.defaults().forObservation()))
                .hasMessageContaining("no distribution");
        assertThatThrownBy(() ->
                        Missive.fit(Examples.CBPP, "I(incidence > 0) ~ period", FitOptions.of(Family.QUASIBINOMIAL)))
                .hasMessageContaining("cbind");
    }
}
