package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.data.Table;

class PosteriorMethodsTest {
    private static final Path EPILEPSY = Examples.SLEEP.resolveSibling("epil.csv");
    private static final FitOptions DIFFUSE = FitOptions.defaults().withPriors(Priors.DIFFUSE);

    private static void assertAlike(Marginal found, Marginal wanted, double share) {
        for (double probability : new double[] {0.1, 0.5, 0.9}) {
            assertThat(found.quantile(probability))
                    .isCloseTo(wanted.quantile(probability), within(share * wanted.sd()));
        }
    }

    /** Two smooths of covariates whose correlation is 0.9. */
    private static Table correlated() {
        Randomness random = new Randomness(5);
        double[] first = random.normals(150);
        double[] second =
                Arrays.stream(first).map(z -> 0.9 * z + 0.436 * random.normal()).toArray();
        double[] y = IntStream.range(0, 150)
                .mapToDouble(i -> Math.sin(2 * first[i]) + Math.cos(2 * second[i]) + 0.7 * random.normal())
                .toArray();
        return Table.builder()
                .add("y", y)
                .add("a", first)
                .add("b", second)
                .add("up", Arrays.stream(y).map(value -> value > 0 ? 1 : 0).toArray())
                .build();
    }

    private static Curve.Point point(Fit fit) {
        return fit.smooth("s(a)").band(0.95, 1.0).get(0);
    }

    /** With flat priors σ² is Inverse-Gamma((n − 3)/2, RSS/2) and the slope is Student's t on n − 3 degrees of freedom. */
    @ParameterizedTest
    @CsvSource({"GIBBS, ROTATED", "GIBBS, NONE", "EP, NONE"})
    void aStraightLineHasItsClosedForm(Method method, Factorization factorization) {
        Fit least = Missive.fit(Examples.SLEEP, "Reaction ~ Days", DIFFUSE.withMethod(Method.REML));
        double squares = 178 * Math.pow(least.parameter("sigma").mean(), 2);
        Fit fit = Missive.fit(
                Examples.SLEEP, "Reaction ~ Days", DIFFUSE.withMethod(method).withFactorization(factorization));
        assertAlike(
                fit.parameter("sigma"),
                new CovarianceBelief(177, Cholesky.of(new double[] {squares / 177})).standardDeviation(0),
                method == Method.EP ? 0.2 : 0.1);
        assertAlike(
                fit.parameter("Days"),
                NormalMixture.of(
                        least.parameter("Days").mean(), least.parameter("Days").sd() * Math.sqrt(178.0 / 175)),
                0.1);
    }

    /** The default method shares no sampling code with the chains, and is itself scored against long runs of NUTS. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "sleepstudy; Reaction ~ Days + (Days | Subject); GAUSSIAN; IDENTITY",
                "sleepstudy; Reaction ~ Days; STUDENT; IDENTITY",
                "cbpp; cbind(incidence, size - incidence) ~ period + (1 | herd); BINOMIAL; LOGIT",
                "cbpp; cbind(incidence, size - incidence) ~ period + offset(log(size)/5); BINOMIAL; PROBIT",
                "cbpp; incidence ~ period + offset(log(size)); NEGBINOMIAL; LOG"
            })
    void chainsAgreeWithIntegration(String file, String formula, Family family, Link link) {
        Path data = Examples.SLEEP.resolveSibling(file + ".csv");
        FitOptions options = FitOptions.of(family).withLink(link);
        Fit sampled = Missive.fit(data, formula, options.withMethod(Method.GIBBS));
        assertThat(sampled.outcome().converged()).isTrue();
        assertThat(sampled.diagnostics()).containsOnlyKeys(sampled.parameters().keySet());
        Missive.fit(data, formula, options)
                .parameters()
                .forEach((name, wanted) -> assertAlike(sampled.parameter(name), wanted, 0.2));
    }

    @ParameterizedTest
    @CsvSource({"y, GAUSSIAN, IDENTITY", "up, BINOMIAL, PROBIT"})
    void rotatedAndJointChainsAgree(String response, Family family, Link link) {
        FitOptions options =
                FitOptions.of(family).withLink(link).withMethod(Method.GIBBS).withDraws(1600);
        String formula = response + " ~ s(a, k=7) + s(b, k=7)";
        Fit rotated = Missive.fit(correlated(), formula, options);
        Curve.Point joint = point(Missive.fit(correlated(), formula, options.withFactorization(Factorization.NONE)));
        assertThat(rotated.method()).contains("rotated");
        assertThat(point(rotated).mean()).isCloseTo(joint.mean(), within(0.2 * joint.sd()));
        assertThat(point(rotated).sd()).isCloseTo(joint.sd(), withinPercentage(12));
    }

    @ParameterizedTest
    @CsvSource({"y, GAUSSIAN, IDENTITY", "event, BINOMIAL, PROBIT"})
    void rotatedGroupCurvesAgreeWithIntegration(String response, Family family, Link link) {
        Table table = Simulated.mixed(240);
        String formula = response + " ~ v + s(x, k=7) + s(x, g, bs='fs', k=5)";
        FitOptions options = FitOptions.of(family).withLink(link);
        Map<String, ?> row = Map.of("x", 0.8, "v", 0, "g", 3);

        Fit rotated =
                Missive.fit(table, formula, options.withMethod(Method.GIBBS).withDraws(2000));
        Fit integrated = Missive.fit(table, formula, options);

        assertThat(rotated.method()).contains("rotated");
        integrated.parameters().forEach((name, wanted) -> assertAlike(rotated.parameter(name), wanted, 0.25));
        Prediction wanted = integrated.predict(row);
        assertThat(rotated.predict(row).mean()).isCloseTo(wanted.mean(), within(0.12 * wanted.sd()));
        assertThat(rotated.predict(row).sd()).isCloseTo(wanted.sd(), withinPercentage(10));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '/',
            value = {
                "GIBBS / y ~ v + ar(p=1) / GAUSSIAN / 0.2",
                "GIBBS / y ~ v + (1 | p | g); event ~ v + (1 | p | g) / BINOMIAL / 0.25",
                "EP / y ~ v; event ~ v / BINOMIAL / 0.1",
                "SIMFVI / y ~ v + ar(p=1) / GAUSSIAN / 0.25"
            })
    void jointModelsAgreeWithIntegration(Method method, String formulas, Family last, double share) {
        Table table = Simulated.mixed(150);
        FitOptions options = FitOptions.of(last == Family.GAUSSIAN ? List.of(last) : List.of(Family.GAUSSIAN, last));

        Fit fit = Missive.fit(table, formulas, options.withMethod(method));

        assertThat(fit.outcome().converged()).isTrue();
        Missive.fit(table, formulas, options)
                .parameters()
                .forEach((name, wanted) -> assertAlike(fit.parameter(name), wanted, share));
    }

    @Test
    void aTightPriorIsHonouredByChains() {
        FitOptions options =
                FitOptions.defaults().withPrior("Days ~ normal(2, 0.5)").withPrior("sigma ~ lognormal(4.2, 0.02)");
        Fit sampled = Missive.fit(Examples.SLEEP, "Reaction ~ Days", options.withMethod(Method.GIBBS));
        Missive.fit(Examples.SLEEP, "Reaction ~ Days", options)
                .parameters()
                .forEach((name, wanted) -> assertAlike(sampled.parameter(name), wanted, 0.12));
    }

    @Test
    void anInverseGammaPriorIsConjugate() {
        Fit least = Missive.fit(Examples.SLEEP, "Reaction ~ Days", DIFFUSE.withMethod(Method.REML));
        double squares = 178 * Math.pow(least.parameter("sigma").mean(), 2) + 2 * 10_000;
        Fit fit = Missive.fit(
                Examples.SLEEP,
                "Reaction ~ Days",
                DIFFUSE.withMethod(Method.GIBBS).withPrior("sigma ~ variance_inv_gamma(20, 10000)"));
        assertAlike(
                fit.parameter("sigma"),
                new CovarianceBelief(218, Cholesky.of(new double[] {squares / 218})).standardDeviation(0),
                0.1);
    }

    @Test
    void drawsAreTheChainsOwn() {
        Fit fit = Missive.fit(
                Examples.SLEEP,
                "Reaction ~ Days",
                DIFFUSE.withMethod(Method.GIBBS).withDraws(1000).withChains(2));
        double[] draws = fit.draws(DrawOptions.defaults().withCount(1000)).column("Days");
        assertThat(draws).doesNotHaveDuplicates();
        assertThat(Vectors.sum(draws) / 1000).isCloseTo(fit.parameter("Days").mean(), within(1e-9));
    }

    @Test
    void epIsCloserThanMeanFieldToTheIntegratedPosterior() {
        String formula = "y ~ log(base) + (1 | subject)";
        FitOptions options = FitOptions.of(Family.POISSON);
        Fit integrated = Missive.fit(EPILEPSY, formula, options);
        Fit propagated = Missive.fit(EPILEPSY, formula, options.withMethod(Method.EP));
        Fit meanField = Missive.fit(EPILEPSY, formula, options.withMethod(Method.VMP));
        String name = "sd((Intercept)|subject)";
        assertAlike(propagated.parameter(name), integrated.parameter(name), 0.1);
        assertThat(propagated.logEvidence()).isCloseTo(integrated.logEvidence(), within(0.05));
        assertThat(meanField.parameter(name).sd())
                .isLessThan(0.9 * propagated.parameter(name).sd());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "sleepstudy; Reaction ~ Days + (Days | Subject); GAUSSIAN; cor((Intercept),Days|Subject)",
                "epil; y ~ log(base); NEGBINOMIAL; shape"
            })
    void epFollowsACovarianceMatrixAndAShape(String file, String formula, Family family, String name) {
        Path data = Examples.SLEEP.resolveSibling(file + ".csv");
        Fit integrated = Missive.fit(data, formula, FitOptions.of(family));

        Fit propagated = Missive.fit(data, formula, FitOptions.of(family).withMethod(Method.EP));

        assertThat(propagated.warnings()).isEmpty();
        assertAlike(propagated.parameter(name), integrated.parameter(name), 0.25);
        assertThat(propagated.logEvidence()).isCloseTo(integrated.logEvidence(), within(0.15));
    }

    @ParameterizedTest
    @CsvSource({"y, GAUSSIAN", "up, BINOMIAL"})
    void independentTermsAreTooSureAndSemiImplicitMixingMendsThat(String response, Family family) {
        String formula = response + " ~ s(a, k=8) + s(b, k=8)";
        FitOptions options = FitOptions.of(family).withMethod(Method.VMP);
        Fit joint = Missive.fit(correlated(), formula, options);
        Fit termwise = Missive.fit(correlated(), formula, options.withFactorization(Factorization.TERMS));
        assertThat(point(termwise).mean())
                .isCloseTo(point(joint).mean(), within(0.25 * point(joint).sd()));
        assertThat(point(termwise).sd()).isLessThan(0.7 * point(joint).sd());
        for (Method method : List.of(Method.SIVI, Method.SIMFVI)) {
            Fit mixed = Missive.fit(correlated(), formula, options.withMethod(method));
            assertThat(point(mixed).sd()).isCloseTo(point(joint).sd(), withinPercentage(15));
            assertThat(mixed.logEvidence()).isBetween(termwise.logEvidence(), joint.logEvidence() + 0.1);
        }
    }

    /** A centred smooth is orthogonal to the intercept, so splitting them loses nothing either. */
    @ParameterizedTest
    @EnumSource(names = {"ROTATED", "TERMS"})
    void oneSmoothHasOneMeanFieldAnswer(Factorization factorization) {
        FitOptions options = FitOptions.defaults().withMethod(Method.VMP);
        Fit direct = Missive.fit(correlated(), "y ~ s(a)", options);
        Fit other = Missive.fit(correlated(), "y ~ s(a)", options.withFactorization(factorization));
        assertThat(other.logEvidence()).isCloseTo(direct.logEvidence(), within(1e-5));
        assertThat(point(other).sd()).isCloseTo(point(direct).sd(), withinPercentage(0.05));
    }

    @Test
    void theGridOfShapesIsCloseToTheIntegratedShape() {
        FitOptions options = FitOptions.of(Family.NEGBINOMIAL);
        Fit integrated = Missive.fit(EPILEPSY, "y ~ log(base)", options);
        Fit grid = Missive.fit(
                EPILEPSY, "y ~ log(base)", options.withMethod(Method.VMP).withRule(Rule.POLYA_GAMMA));
        assertThat(grid.method()).contains("grid of shapes");
        assertThat(grid.warnings()).isEmpty();
        assertAlike(grid.parameter("shape"), integrated.parameter("shape"), 0.1);
        assertThat(grid.logEvidence()).isBetween(integrated.logEvidence() - 1, integrated.logEvidence());
    }
}
