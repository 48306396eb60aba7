package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.regression.internal.variable.Moments;

class SeveralResponsesTest {
    private static final int SUBJECTS = 120;
    private static final int VISITS = 6;
    private static final Table DATA = simulate();

    /** The intercepts of a and n have correlation 0.8, and b is missing at a third of the visits. */
    private static Table simulate() {
        Randomness random = new Randomness(3);
        double[] u = random.normals(SUBJECTS);
        double[] v = Joint.each(SUBJECTS, i -> 0.8 * u[i] + 0.6 * random.normal());
        double[] w = random.normals(SUBJECTS);
        int rows = SUBJECTS * VISITS;
        double[] t = Joint.each(rows, row -> random.uniform());
        return Table.builder()
                .add("id", Joint.each(rows, row -> row % SUBJECTS))
                .add("site", Joint.each(rows, row -> row % SUBJECTS / 2))
                .add("t", t)
                .add("a", Joint.each(rows, row -> 100 + 20 * t[row] + 10 * u[row % SUBJECTS] + 5 * random.normal()))
                .add(
                        "b",
                        Joint.each(
                                rows,
                                row -> random.uniform() < 0.33
                                        ? Double.NaN
                                        : -t[row] + w[row % SUBJECTS] * (1 + t[row]) + 0.3 * random.normal()))
                .add("n", Joint.each(rows, row -> t[row] - 0.5 + v[row % SUBJECTS] + random.normal() > 0 ? 1 : 0))
                .build();
    }

    @Test
    void responsesThatShareNothingAreFittedAsTheyAreAlone() {
        List<String> formulas = List.of("a ~ s(t) + (1 | site) + (1 | id)", "b ~ t + (t | id)", "n ~ t + (1 | site)");
        List<Family> families = List.of(Family.GAUSSIAN, Family.GAUSSIAN, Family.BINOMIAL);
        Fit joint = Missive.fit(DATA, formulas, FitOptions.of(families).withMethod(Method.VMP));
        double evidence = 0;
        for (int k = 0; k < formulas.size(); k++) {
            Fit alone = Missive.fit(
                    DATA, formulas.get(k), FitOptions.of(families.get(k)).withMethod(Method.VMP));
            evidence += alone.logEvidence();
            PredictOptions options = PredictOptions.defaults().forObservation();
            for (int id : new int[] {7, 1000}) {
                Map<String, ?> row = Map.of("t", 0.3, "id", id, "site", id / 2);
                Prediction expected = alone.predict(row, options);
                Prediction found =
                        joint.predict(row, options.forResponse(joint.responses().get(k)));
                assertThat(found.mean()).isCloseTo(expected.mean(), within(0.003 * expected.sd()));
                assertThat(found.sd()).isCloseTo(expected.sd(), withinPercentage(0.3));
            }
        }
        assertThat(joint.logEvidence()).isCloseTo(evidence, within(0.01));
    }

    @Test
    void aSharedCovarianceFindsTheCorrelation(@TempDir Path folder) {
        Fit fit = Missive.fit(
                DATA,
                List.of("a ~ t + (1 | p | id)", "b ~ t + (1 | id)", "n ~ t + (1 | p | id)"),
                FitOptions.of(List.of(Family.GAUSSIAN, Family.GAUSSIAN, Family.BINOMIAL))
                        .withLink(Link.PROBIT)
                        .withPrior("b_t ~ normal(-2, 0.001)"));
        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.rowsUsed()).isEqualTo(SUBJECTS * VISITS);
        Map.of(
                        "cor(a_(Intercept),n_(Intercept)|id)",
                        0.8,
                        "sd(a_(Intercept)|id)",
                        10.0,
                        "sd(n_(Intercept)|id)",
                        1.0,
                        "a_t",
                        20.0,
                        "n_t",
                        1.0,
                        "sigma_a",
                        5.0,
                        "b_t",
                        -2.0)
                .forEach((name, truth) -> Joint.assertHolds(fit.parameter(name), truth));
        assertThat(fit.parameter("cor(a_(Intercept),n_(Intercept)|id)").quantile(0.025))
                .isGreaterThan(0.5);
        Joint.assertSurvivesSaving(fit, DATA, folder);
    }

    /** With balanced groups and little noise, a variance's posterior is that of a normal sample's. */
    @Test
    void aLargeCovarianceHasTheSpreadOfASampleVariance() {
        Randomness random = new Randomness(5);
        int subjects = 150;
        Table.Builder table = Table.builder().add("id", Joint.each(3 * subjects, row -> row % subjects));
        List<String> formulas = new ArrayList<>();
        double[] common = random.normals(subjects);
        double[] last = common;
        for (int k = 0; k < 9; k++) {
            double[] effects = Vectors.along(common, 1, random.normals(subjects));
            table.add("y" + k, Joint.each(3 * subjects, row -> effects[row % subjects] + 0.05 * random.normal()));
            formulas.add("y" + k + " ~ (1 | p | id)");
            last = effects;
        }
        Fit fit = Missive.fit(table.build(), formulas, FitOptions.defaults());
        double sd = Moments.of(last).sd();
        assertThat(fit.method()).contains("normal approximation");
        Joint.assertNear(
                fit.parameter("sd(y8_(Intercept)|id)"), sd * (1 + 0.75 / subjects), sd / Math.sqrt(2 * subjects), 0.25);
        Joint.assertHolds(fit.parameter("cor(y0_(Intercept),y8_(Intercept)|id)"), 0.5);
    }

    @Test
    void whatCannotWorkIsRefused() {
        FitOptions plain = FitOptions.defaults();
        Joint.assertRefused(DATA, "a ~ t; a ~ 1", plain, "a has two formulas");
        Joint.assertRefused(
                DATA,
                "a ~ t; b ~ t; n ~ t",
                FitOptions.of(List.of(Family.GAUSSIAN, Family.POISSON)),
                "2 for 3 responses");
        Joint.assertRefused(DATA, "a ~ t; b ~ tt", plain, "no column \"tt\"");
        Joint.assertRefused(DATA, "a ~ t; b ~ 0", plain, "no terms");
        Joint.assertRefused(
                DATA, "n ~ t; a ~ t", FitOptions.of(List.of(Family.HINGE, Family.GAUSSIAN)), "not a probability");
        Fit fit = Missive.fit(DATA, "a ~ t; b ~ t");
        assertThatThrownBy(() -> fit.predict(DATA, PredictOptions.defaults().forResponse("c")))
                .hasMessageContaining("the responses are a, b");
        Joint.assertRefused(DATA, "a ~ t; b ~ t", plain.withMethod(Method.GCV), "no common scale");
    }

    @Test
    void theRestrictedLikelihoodsOfSeparateResponsesAdd() {
        FitOptions reml = FitOptions.defaults().withMethod(Method.REML);
        double apart = Missive.fit(DATA, "a ~ s(t, k=4)", reml).logEvidence()
                + Missive.fit(DATA, "I(100 * b) ~ s(t, k=4)", reml).logEvidence();
        assertThat(Missive.fit(DATA, "a ~ s(t, k=4); I(100 * b) ~ s(t, k=4)", reml)
                        .logEvidence())
                .isCloseTo(apart, within(1e-3));
    }
}
