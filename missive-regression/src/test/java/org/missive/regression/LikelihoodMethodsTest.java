package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Spelling;
import org.missive.data.Table;

/** Pinned figures are from lme4's lmer and glmer with tight tolerances, mgcv's gam and MASS's glm.nb. */
class LikelihoodMethodsTest {
    private static final Path EPILEPSY = Examples.SLEEP.resolveSibling("epil.csv");
    private static final Path BACTERIA = Examples.SLEEP.resolveSibling("bacteria.csv");
    private static final String SLEEP = "Reaction ~ Days + (Days | Subject)";
    private static final String INFECTION = "y ~ I(trt == \"drug\") + I(trt == \"drug+\") + week + (1 | ID)";

    private static Fit fit(Path data, String formula, Family family, Method method) {
        return Missive.fit(data, formula, FitOptions.of(family).withMethod(method));
    }

    private static Fit variational(Path data, String formula, Family family) {
        return Missive.fit(
                data, formula, FitOptions.of(family).withMethod(Method.ML).withRule(Rule.GVA));
    }

    private static void assertEstimates(Fit fit, double tolerance, double... expected) {
        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.parameters().values().stream()
                        .mapToDouble(Marginal::mean)
                        .toArray())
                .containsExactly(expected, within(tolerance));
    }

    private static void assertErrors(Fit fit, double tolerance, double... expected) {
        assertThat(fit.parameters().values().stream()
                        .limit(expected.length)
                        .mapToDouble(Marginal::sd)
                        .toArray())
                .containsExactly(expected, within(tolerance));
    }

    private static double predictor(Fit fit, String column, double value) {
        return fit.predict(Map.of(column, value), PredictOptions.defaults().onLinkScale())
                .mean();
    }

    @Test
    void remlEqualsLme4WithCorrelatedSlopes() {
        Fit fit = fit(Examples.SLEEP, SLEEP, Family.GAUSSIAN, Method.REML);
        assertEstimates(fit, 1e-4, 251.405105, 10.467286, 24.740448, 5.922133, 0.065551, 25.591816);
        assertErrors(fit, 1e-4, 6.824556, 1.545789);
        assertThat(fit.logEvidence()).isCloseTo(-871.81414, within(1e-4));
        assertThat(fit.summary()).contains("restricted log likelihood", "estimate");
    }

    @Test
    void mlEqualsLme4() {
        Fit fit = fit(Examples.SLEEP, SLEEP, Family.GAUSSIAN, Method.ML);
        assertEstimates(fit, 1e-4, 251.405105, 10.467286, 23.780565, 5.716835, 0.081320, 25.591816);
        assertErrors(fit, 1e-4, 6.632276, 1.502237);
        assertThat(fit.logEvidence()).isCloseTo(-875.96967, within(1e-4));
    }

    @Test
    void remlEqualsLme4WithCrossedGroups() {
        Fit fit = fit(
                Examples.SLEEP.resolveSibling("penicillin.csv"),
                "diameter ~ (1 | plate) + (1 | sample)",
                Family.GAUSSIAN,
                Method.REML);
        assertEstimates(fit, 2e-5, 22.972222, 0.846704, 1.931559, 0.549923);
        assertThat(fit.logEvidence()).isCloseTo(-165.43029, within(1e-4));
    }

    @Test
    void laplaceEqualsGlmer() {
        Fit fit = fit(
                Examples.CBPP,
                "cbind(incidence, size - incidence) ~ factor(period) + (1 | herd)",
                Family.BINOMIAL,
                Method.ML);
        assertEstimates(fit, 1e-4, -1.398532, -0.992333, -1.128672, -1.580314, 0.642261);
        assertErrors(fit, 2e-4, 0.232472, 0.306642, 0.326638, 0.427436);
        assertThat(fit.logEvidence()).isCloseTo(-92.026282, within(1e-5));
    }

    @Test
    void aShapeEqualsGlmNb() {
        Fit fit = fit(EPILEPSY, "y ~ log(base) + trt", Family.NEGBINOMIAL, Method.ML);
        assertEstimates(fit, 1e-4, -1.392915, 1.042383, -0.257426, 2.534022);
        assertThat(fit.logEvidence()).isCloseTo(-652.85498, within(1e-4));
    }

    /** mgcv was given the same B-splines and penalty through paraPen. */
    @ParameterizedTest
    @CsvSource({"REML, 11.738312, 22.591840, -32.058851", "GCV, 10.622733, 22.644415, -33.291404"})
    void aGaussianSmoothEqualsMgcv(Method method, double edf, double sigma, double fitted) {
        Fit fit = fit(Examples.MOTORCYCLE, "accel ~ s(times, k=20)", Family.GAUSSIAN, method);
        assertThat(fit.smooth("s(times)").edf()).isCloseTo(edf, within(1e-3));
        assertThat(fit.parameter("sigma").mean()).isCloseTo(sigma, within(1e-3));
        assertThat(predictor(fit, "times", 15.4)).isCloseTo(fitted, within(2e-3));
    }

    /** With a known scale, mgcv's UBRE, Cp and AIC choose the same penalty. */
    @ParameterizedTest
    @CsvSource({"REML, 4.704341, 1.055404", "CP, 4.876043, 1.058817", "AIC, 4.876043, 1.058817"})
    void aPoissonSmoothEqualsMgcv(Method method, double edf, double fitted) {
        Fit fit = fit(EPILEPSY, "y ~ s(base, k=8)", Family.POISSON, method);
        assertThat(fit.smooth("s(base)").edf()).isCloseTo(edf, within(1e-3));
        assertThat(predictor(fit, "base", 11)).isCloseTo(fitted, within(1e-4));
    }

    @Test
    void crossValidationEqualsRefittingWithoutEachRow() {
        double[] x = Examples.column(Examples.SLEEP, "Days");
        double[] y = Examples.column(Examples.SLEEP, "Reaction");
        double squares = 0;
        for (int out = 0; out < x.length; out++) {
            int left = out;
            double[] restX = IntStream.range(0, x.length)
                    .filter(i -> i != left)
                    .mapToDouble(i -> x[i])
                    .toArray();
            double[] restY = IntStream.range(0, x.length)
                    .filter(i -> i != left)
                    .mapToDouble(i -> y[i])
                    .toArray();
            double meanX = Vectors.sum(restX) / restX.length;
            double[] centred = Arrays.stream(restX).map(value -> value - meanX).toArray();
            squares += Math.pow(
                    y[out]
                            - Vectors.sum(restY) / restY.length
                            - Vectors.dot(centred, restY) / Vectors.dot(centred, centred) * (x[out] - meanX),
                    2);
        }
        assertThat(fit(Examples.SLEEP, "Reaction ~ Days", Family.GAUSSIAN, Method.CV)
                        .diagnostics()
                        .get("model")
                        .get("cv"))
                .isCloseTo(squares / x.length, withinPercentage(1e-6));
    }

    @ParameterizedTest
    @EnumSource(names = {"AIC", "AICC"})
    void anInformationCriterionIsNoWorseThanAtTheOtherCriteriasChoices(Method method) {
        String formula = "accel ~ s(times, k=20)";
        double least = fit(Examples.MOTORCYCLE, formula, Family.GAUSSIAN, method)
                .diagnostics()
                .get("model")
                .get(Spelling.of(method));
        for (Method other : List.of(method, Method.CV, Method.GCV, Method.CP, Method.REML)) {
            Fit fit = fit(Examples.MOTORCYCLE, formula, Family.GAUSSIAN, other);
            double degrees = fit.smooth("s(times)").edf() + 1;
            double squares = Math.pow(fit.parameter("sigma").mean(), 2) * (133 - degrees);
            double value = 133 * (Math.log(2 * Math.PI * squares / 133) + 1)
                    + 2 * (degrees + 1) * (method == Method.AIC ? 1 : 133 / (131 - degrees));
            assertThat(value - least).isBetween(-1e-5, other == method ? 1e-5 : 2);
        }
    }

    /** The models of Ormerod and Wand (2012); the figures come from an independent maximization of their bound. */
    @Test
    void gvaReproducesTheEpilepsyAndBacteriaTables() {
        Fit intercepts = variational(EPILEPSY, "y ~ log(base/4) * trt + log(age) + V4 + (1 | subject)", Family.POISSON);
        assertEstimates(intercepts, 2e-4, -1.3252, 0.8834, -0.9332, 0.4808, -0.1598, 0.3388, 0.5012);
        assertErrors(intercepts, 2e-4, 1.1793, 0.1309, 0.3998, 0.3464, 0.0546, 0.2028, 0.0584);
        assertThat(intercepts.logEvidence()).isCloseTo(-665.538, within(1e-3));

        Fit slopes = variational(
                EPILEPSY,
                "y ~ log(base/4) * trt + log(age) + I(2*period - 5) + (1 + I(2*period - 5) | subject)",
                Family.POISSON);
        assertEstimates(slopes, 5e-4, -1.3552, 0.8838, -0.9291, 0.4732, -0.02692, 0.3388, 0.4997, 0.07315, 0.009);

        Fit bacteria = variational(BACTERIA, INFECTION, Family.BINOMIAL);
        assertEstimates(bacteria, 2e-4, 3.1283, -1.3122, -0.7947, -0.1443, 1.1520);
        assertErrors(bacteria, 3e-4, 0.6124, 0.6417, 0.6526, 0.0511, 0.3772);
        assertThat(bacteria.summary()).contains("-98.84 (lower bound on the log likelihood)");
    }

    @Test
    void skewnessEqualsThatOfAFineGrid() {
        assertThat(fit(BACTERIA, INFECTION, Family.BINOMIAL, Method.ML)
                        .diagnostics()
                        .get("effects of ID")
                        .get("skewness"))
                .isCloseTo(0.15794, within(1e-4));
    }

    /** Adaptive quadrature gives a log likelihood of −98.708 and a standard deviation of 1.2023; GVA gives less of both. */
    @Test
    void epIsNearerToQuadratureThanTheBoundsAre() {
        FitOptions options = FitOptions.of(Family.BINOMIAL).withMethod(Method.ML);
        Fit propagated = Missive.fit(BACTERIA, INFECTION, options.withRule(Rule.EP));
        assertThat(propagated.logEvidence()).isStrictlyBetween(-98.837, -98.708);
        assertThat(propagated.parameter("sd((Intercept)|ID)").mean()).isStrictlyBetween(1.1520, 1.2023);
        assertThat(Missive.fit(BACTERIA, INFECTION, options.withRule(Rule.JENSEN))
                        .logEvidence())
                .isLessThan(-98.837);
    }

    @Test
    void epIsExactForGroupsOfOne() {
        Randomness random = new Randomness(4);
        double[] x = Vectors.scaled(2, random.normals(400));
        double[] y = Arrays.stream(x)
                .map(value -> 0.5 + (1 + random.normal()) * value + random.normal() > 0 ? 1 : 0)
                .toArray();
        Fit fit = Missive.fit(
                Table.builder()
                        .add("y", y)
                        .add("x", x)
                        .add("g", IntStream.range(0, 400).toArray())
                        .build(),
                "y ~ x + (0 + x | g)",
                FitOptions.of(Family.BINOMIAL)
                        .withLink(Link.PROBIT)
                        .withMethod(Method.ML)
                        .withRule(Rule.EP));
        double[] estimates =
                fit.parameters().values().stream().mapToDouble(Marginal::mean).toArray();
        double exact = IntStream.range(0, 400)
                .mapToDouble(i -> Normal.logCdf(
                        (2 * y[i] - 1) * (estimates[0] + estimates[1] * x[i]) / Math.hypot(1, estimates[2] * x[i])))
                .sum();
        assertThat(fit.logEvidence()).isCloseTo(exact, within(1e-4));
    }

    @Test
    void aVarianceAtZeroIsCalledSingular() {
        Table table = Table.builder()
                .add("y", 1, 2, 3, 3, 1, 2, 2, 3, 1.0)
                .add("g", new int[] {1, 1, 1, 2, 2, 2, 3, 3, 3})
                .build();
        Fit fit = Missive.fit(table, "y ~ (1 | g)", FitOptions.defaults().withMethod(Method.REML));
        assertEstimates(fit, 2e-3, 2, 0, Math.sqrt(0.75));
        assertThat(fit.parameter("sd((Intercept)|g)").sd()).isNaN();
        assertThat(fit.warnings()).singleElement().asString().startsWith("singular fit");
    }

    @ParameterizedTest
    @EnumSource(names = {"GCV", "CV", "AIC"})
    void aCriterionSettlesOnASingularCovariance(Method method) {
        Fit fit = Missive.fit(
                Simulated.mixed(300),
                "event ~ v + (1 + z | g)",
                FitOptions.of(Family.BINOMIAL).withMethod(method));

        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.warnings()).singleElement().asString().startsWith("singular fit");
    }

    /** With groups far apart and counts that say much of each, a criterion often wants no shrinkage of the intercepts. */
    @ParameterizedTest
    @ValueSource(ints = {4, 5, 8})
    void aCriterionSettlesOnAnInfiniteVariance(int seed) {
        Randomness random = new Randomness(seed);
        double[] effects = random.normals(24);
        double[] z = Joint.each(300, row -> random.uniform());
        Table table = Table.builder()
                .add("g", Joint.each(300, row -> row % 12))
                .add("z", z)
                .add(
                        "y",
                        Joint.each(
                                300,
                                row -> PoissonDistribution.of(
                                                Math.exp(effects[row % 12] * z[row] + 2 * effects[12 + row % 12]))
                                        .inverseCumulativeProbability(random.uniform())))
                .build();
        Fit fit = Missive.fit(
                table, "y ~ (1 + z | g)", FitOptions.of(Family.POISSON).withMethod(Method.AIC));

        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.warnings()).singleElement().asString().contains("not shrunk at all");
    }

    @Test
    void aGaussianForEachSmoothLowersTheBound() {
        Table table = Simulated.mixed(200);
        String formula = "count ~ s(x, k=7) + s(z, k=7) + s(I(x + z), k=7)";
        FitOptions options = FitOptions.of(Family.POISSON).withMethod(Method.ML).withRule(Rule.GVA);
        double joint = Missive.fit(table, formula, options).logEvidence();

        Fit termwise = Missive.fit(table, formula, options.withFactorization(Factorization.TERMS));

        assertThat(termwise.outcome().converged()).isTrue();
        assertThat(termwise.logEvidence()).isStrictlyBetween(joint - 2, joint);
    }

    /** A fast wave on a line, for which REML prefers no curve at all. */
    @Test
    void aCriterionFindsACurveThatRemlPutsAtZero() {
        Table table = Simulated.noisy(200, x -> x + 0.6 * Math.sin(60 * x), 1, 2);
        FitOptions options = FitOptions.defaults().withMethod(Method.REML);
        assertThat(Missive.fit(table, "y ~ s(x, k=40)", options).smooth("s(x)").edf())
                .isLessThan(1.01);

        assertThat(Missive.fit(table, "y ~ s(x, k=40)", options.withMethod(Method.GCV))
                        .smooth("s(x)")
                        .edf())
                .isGreaterThan(15);
    }

    /** Without a floor, the third curve's variance would fall until it underflowed. */
    @Test
    void aNullSmoothKeepsAPositiveVariance() {
        Fit fit = Missive.fit(
                Simulated.mixed(200),
                "event ~ s(x, k=8) + s(z, k=8) + s(c3, bs='ps', k=8, order=1) + v",
                FitOptions.of(Family.BINOMIAL).withMethod(Method.ML).withRule(Rule.JENSEN));

        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.diagnostics().get("s(x)")).containsKeys("lambda", "se");
        assertThat(fit.diagnostics().get("s(c3)")).containsOnlyKeys("wald", "df", "p");
        assertThat(fit.smooth("s(c3)").edf()).isBetween(1e-14, 1e-3);
    }

    @Test
    void separatedDataHaveNoFiniteEstimate() {
        Table table = Table.builder()
                .add("y", 0, 0, 0, 1, 1, 1.0)
                .add("x", 1, 2, 3, 4, 5, 6.0)
                .build();
        assertThat(Missive.fit(table, "y ~ x", FitOptions.of(Family.BINOMIAL).withMethod(Method.ML))
                        .warnings())
                .anyMatch(warning -> warning.contains("no finite estimate"));
    }
}
