package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.internal.density.NegativeBinomial;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.family.Families;
import org.missive.regression.internal.family.ResponseFamily;

/** Several responses, and formulas for parameters, under everything that a plain model can be used for. */
class ListOfResponsesTest {
    private static final int ROWS = 1200;
    private static final Frame DATA = simulate();
    private static final Table FIRST = part(0, 800);
    private static final Table LATER = part(800, ROWS);

    /** The second response is in other units, and each of the two is missing in some rows. Later rows have new groups. */
    private static Frame simulate() {
        Randomness random = new Randomness(3);
        double[] u = random.normals(60);
        double[] x = Joint.each(ROWS, row -> random.uniform());
        IntUnaryOperator group = row -> row % (row < 800 ? 40 : 60);
        return Frame.of(Table.builder()
                .add("x", x)
                .add("g", IntStream.range(0, ROWS).map(group).toArray())
                .add(
                        "a",
                        Joint.each(
                                ROWS,
                                row -> row % 7 == 0
                                        ? Double.NaN
                                        : 2 * x[row] + u[group.applyAsInt(row)] + random.normal()))
                .add(
                        "b",
                        Joint.each(
                                ROWS,
                                row -> row % 5 == 0
                                        ? Double.NaN
                                        : 900 + 40 * (u[group.applyAsInt(row)] + Math.exp(x[row]) * random.normal())))
                .add("hit", Joint.each(ROWS, row -> random.uniform() < Logistic.cdf(2 * x[row] - 1) ? 1 : 0))
                .build());
    }

    private static Table part(int from, int to) {
        return DATA.select(DATA.names(), IntStream.range(from, to).toArray(), Workers.SERIAL);
    }

    private static Comparison.Entry scores(Fit fit) {
        return Comparison.of(Map.of("fit", fit)).entries().get(0);
    }

    private static void assertAgrees(Fit found, Fit wanted, double share) {
        assertThat(found.rowsUsed()).isEqualTo(wanted.rowsUsed());
        wanted.parameters()
                .forEach((name, marginal) ->
                        Joint.assertNear(found.parameter(name), marginal.mean(), marginal.sd(), share));
        assertThat(found.logEvidence()).isCloseTo(wanted.logEvidence(), within(1.0));
    }

    @Test
    void responsesThatShareNothingScoreAsTheyDoApart() {
        Fit both = Missive.fit(DATA, "a ~ x + (1 | g); b ~ x");
        Fit first = Missive.fit(DATA, "a ~ x + (1 | g)");
        Fit second = Missive.fit(DATA, "b ~ x");
        // A mixture of few components leaves out up to a unit for each variance, against a standard error of about 35.
        assertThat(scores(both).leaveOneOut())
                .isCloseTo(scores(first).leaveOneOut() + scores(second).leaveOneOut(), within(2.0));
        assertThat(both.logEvidence()).isCloseTo(first.logEvidence() + second.logEvidence(), within(0.1));
        assertThatThrownBy(() -> Comparison.of(Map.of("both", both, "other", Missive.fit(DATA, "a ~ x; I(b / 2) ~ x"))))
                .hasMessageContaining("their responses differ");
    }

    @Test
    void compareFindsTheModelOfTheNoise() {
        List<Comparison.Entry> entries = Comparison.of(Map.of(
                        "even",
                        Missive.fit(DATA, "a ~ x; b ~ (1 | g)"),
                        "funnel",
                        Missive.fit(DATA, "a ~ x; b ~ (1 | g); sigma ~ x")))
                .entries();
        assertThat(entries.get(0).name()).isEqualTo("funnel");
        assertThat(-entries.get(1).difference())
                .isGreaterThan(4 * entries.get(1).differenceError());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "a ~ x + (1 | p | g); b ~ x + (1 | p | g) # gaussian # 0.08",
                "a ~ x + (1 | g); hit ~ x; b ~ x # gaussian,binomial,gaussian # 0.08",
                "a ~ x; b ~ x; x ~ 1; hit ~ x # gaussian # 0.08",
                "b ~ x + (1 | g); sigma ~ x # gaussian # 0.25",
                "a ~ x; b ~ x; sigma ~ x # gaussian # 0.25"
            })
    void anUpdateAndAStreamEndWhereTheBatchFitDoes(
            String formulas, String families, double share, @TempDir Path folder) {
        FitOptions options = FitOptions.named(families);
        Fit whole = Missive.fit(DATA, formulas, options);
        Missive.fit(FIRST, formulas, options).save(folder.resolve("first.json"));
        assertAgrees(Fit.load(folder.resolve("first.json")).update(LATER), whole, share);

        OnlineFit online =
                OnlineFit.start(formulas, options, StreamOptions.defaults().withWarmUp(800));
        online.add(FIRST);
        online.endWarmUp();
        for (int row = 800; row < 830; row++) {
            online.add(part(row, row + 1));
        }
        online.fit().save(folder.resolve("state.json"));
        OnlineFit resumed = OnlineFit.resume(Fit.load(folder.resolve("state.json")), StreamOptions.defaults());
        resumed.add(part(830, ROWS));
        assertAgrees(resumed.fit(), whole, share);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "a ~ x + (1 | g); hit ~ x # gaussian,binomial",
                "b ~ x; sigma ~ x # gaussian",
                "a ~ x + ar() # gaussian"
            })
    void theExactPosteriorAgrees(String formulas, String families) {
        Check check = Check.of(Missive.fit(FIRST, formulas, FitOptions.named(families)), FIRST);
        assertThat(check.trusted()).as(check.summary()).isTrue();
    }

    /** Slopes that the formula leaves out tie the noise level to the group effects, so its interval is too short. */
    @Test
    void aCheckAdvisesNoMethodThatTheModelRefuses() {
        Randomness random = new Randomness(5);
        double[] levels = random.normals(20);
        double[] slopes = random.normals(20);
        Table data = Table.builder()
                .add("t", Joint.each(200, row -> row % 10))
                .add("g", IntStream.range(0, 200).map(row -> row / 10).toArray())
                .add(
                        "y",
                        Joint.each(200, row -> 20 * levels[row / 10] + slopes[row / 10] * (row % 10) + random.normal()))
                .build();
        Check check = Check.of(Missive.fit(data, "y ~ t + (1 | g); sigma ~ t", FitOptions.named("gaussian")), data);
        assertThat(check.summary()).contains("sigma_t", "too narrow").doesNotContain("gibbs");
    }

    /** The figures are those of glmmTMB 1.1.5, with nbinom2 and dispformula = ~ log(base). */
    @Test
    void aFormulaForAShapeAgreesWithGlmmTmb() {
        Fit fit = Missive.fit(
                Examples.CARS.resolveSibling("epil.csv"),
                "y ~ log(base); shape ~ log(base)",
                FitOptions.of(Family.NEGBINOMIAL).withMethod(Method.ML));
        Joint.assertNear(fit.parameter("log(base)"), 1.027933, 0.067984, 0.01);
        Joint.assertNear(fit.parameter("shape_(Intercept)"), 0.880915, 0.683886, 0.01);
        Joint.assertNear(fit.parameter("shape_log(base)"), 0.005116, 0.193738, 0.01);
    }

    /** With few rows in a group the rows' whole messages are indefinite, and the variances' intervals would collapse. */
    @Test
    void smallGroupsInBothPredictorsKeepTheirUncertainty() {
        Randomness random = new Randomness(5);
        double[] u = random.normals(200);
        Table data = Table.builder()
                .add("g", IntStream.range(0, 600).map(row -> row % 200).toArray())
                .add("y", Joint.each(600, row -> u[row % 200] + Math.exp(0.3 * u[row % 200] - 0.5) * random.normal()))
                .build();
        Fit fit = Missive.fit(data, "y ~ (1 | p | g); sigma ~ (1 | p | g)");
        Joint.assertHolds(fit.parameter("sd(sigma_(Intercept)|g)"), 0.3);
        assertThat(fit.parameter("sd((Intercept)|g)").sd()).isBetween(0.04, 0.08);
        assertThat(fit.summary()).contains("shortcut: the dependence between a response's predictors");
    }

    @Test
    void theIntervalOfANewCountFollowsItsShape() {
        Randomness random = new Randomness(6);
        ResponseFamily counts = Families.of(Family.NEGBINOMIAL);
        double[] x = Joint.each(3000, row -> row % 2);
        Table data = Table.builder()
                .add("x", x)
                .add(
                        "n",
                        Joint.each(
                                3000, row -> counts.simulate(new NegativeBinomial(x[row] == 0 ? 1 : 20), 3, 1, random)))
                .build();
        Fit fit = Missive.fit(data, "n ~ 1; shape ~ x", FitOptions.of(Family.NEGBINOMIAL));
        for (int at = 0; at < 2; at++) {
            double sd = Math.sqrt(Math.exp(3) + Math.exp(6) / (at == 0 ? 1 : 20));
            assertThat(fit.predict(Map.of("x", at), PredictOptions.defaults().forObservation())
                            .sd())
                    .isCloseTo(sd, withinPercentage(6));
        }
    }
}
