package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.data.Table;

/** What users of other packages report going wrong at the fit. */
class FitSituationsTest {
    private static final int ROWS = 120;

    private final Random random = new Random(1);
    private final double[] x = column(row -> random.nextGaussian());
    private final double[] z = column(row -> random.nextDouble());
    private final double[] noise = column(row -> random.nextGaussian());
    private final String[] f = IntStream.range(0, ROWS)
            .mapToObj(row -> "abc".substring(row % 3, row % 3 + 1))
            .toArray(String[]::new);

    private static double[] column(IntToDoubleFunction value) {
        return IntStream.range(0, ROWS).mapToDouble(value).toArray();
    }

    private Table.Builder with(IntToDoubleFunction response) {
        return Table.builder()
                .add("y", column(response))
                .add("x", x)
                .add("z", z)
                .add("f", f)
                .add("g", column(row -> row / 10));
    }

    private static Fit sound(Table.Builder data, String formula, Family family) {
        Fit fit = Missive.fit(data.build(), formula, FitOptions.of(family));
        assertThat(fit.outcome().converged()).as("converged").isTrue();
        fit.parameters()
                .forEach((name, marginal) -> assertThat(
                                marginal.mean() + marginal.quantile(0.975) - marginal.quantile(0.025))
                        .as(name)
                        .isFinite());
        return fit;
    }

    @Test
    void separationStaysFiniteAndNamesTheTerm() {
        Fit complete = sound(with(row -> x[row] > 0.3 ? 1 : 0), "y ~ z + x", Family.BINOMIAL);
        assertThat(complete.parameter("x").mean()).isBetween(3.0, 30.0);
        assertThat(complete.warnings()).singleElement().asString().startsWith("separation: x splits");
        assertThat(sound(with(row -> row % 3 == 0 || noise[row] > 0 ? 1 : 0), "y ~ x + f + (1 | g)", Family.BINOMIAL)
                        .warnings())
                .anyMatch(warning -> warning.contains("always the same where f is a,"));
        assertThat(sound(
                                with(row -> x[row] + 4 * z[row] > 2.3 || x[row] + 4 * z[row] < 1.7
                                        ? Math.max(0, Math.signum(x[row] + 4 * z[row] - 2))
                                        : Double.NaN),
                                "y ~ x + z",
                                Family.BINOMIAL)
                        .warnings())
                .anyMatch(warning -> warning.contains("x, z together"));
        assertThat(sound(with(row -> row % 3 == 1 ? 0 : row % 4), "y ~ f", Family.POISSON)
                        .warnings())
                .singleElement()
                .asString()
                .contains("always 0 where f is b,");
        assertThat(sound(with(row -> row < 20 ? 0 : row % 4), "y ~ as.numeric(g < 2)", Family.POISSON)
                        .warnings())
                .singleElement()
                .asString()
                .contains("two values of as.numeric(g < 2)");
        assertThat(sound(with(row -> x[row] + noise[row] > 0 ? 1 : 0), "y ~ x * f + z", Family.BINOMIAL)
                        .warnings())
                .isEmpty();
    }

    @Test
    void collinearColumnsAreNamedAndChangeNothing() {
        Table.Builder data = with(row -> x[row] + noise[row])
                .add("sum", column(row -> 2 * x[row] - z[row]))
                .add("same", column(row -> 7));
        Fit fit = sound(data, "y ~ x + z + sum + same", Family.GAUSSIAN);
        assertThat(fit.warnings())
                .containsExactly(
                        "sum was dropped: it is collinear with x, z", "same was dropped: it is the same in every row");
        assertThat(fit.parameter("x").mean())
                .isCloseTo(
                        sound(data, "y ~ x + z", Family.GAUSSIAN).parameter("x").mean(), within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({
        "y,GAUSSIAN",
        "y,POISSON",
        "y,BINOMIAL",
        "I(y > 0),BINOMIAL",
        "I(y * 0.1),GAMMA",
        "'cbind(0 * y, 1 + g)',BINOMIAL",
        "'cbind(1 + g, 0 * y)',BINOMIAL"
    })
    void aConstantResponseIsRefused(String response, Family family) {
        assertThatThrownBy(() -> sound(with(row -> 1), response + " ~ x", family))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("the same in every row");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 5})
    void aDefaultSizeShrinksToTheDistinctValuesWithANote(int distinct) {
        Fit fit = sound(
                with(row -> Math.pow(row % distinct, 2) + 0.3 * noise[row]).add("dose", column(row -> row % distinct)),
                "y ~ s(dose)",
                Family.GAUSSIAN);
        assertThat(fit.warnings())
                .singleElement()
                .asString()
                .contains("only " + distinct + " distinct values, so k is " + Math.max(4, distinct));
        assertThat(fit.predict(Map.of("dose", 1)).mean()).isCloseTo(1, within(0.2));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-13, 1e-7})
    void heavyTiesStillGiveTheCurve(double jitter) {
        double[] tied = column(row -> row < 95 ? jitter * z[row] : 3 * z[row]);
        Fit fit = sound(
                with(row -> Math.sin(2 * tied[row]) + 0.1 * noise[row]).add("t", tied),
                "y ~ s(t, k=20)",
                Family.GAUSSIAN);
        for (double at : new double[] {0, 1, 2}) {
            assertThat(fit.predict(Map.of("t", at)).mean()).isCloseTo(Math.sin(2 * at), within(0.25));
        }
    }

    @Test
    void twoGroupsLeaveTheirSpreadUncertainAndTheSlopeAlone() {
        Table.Builder data = with(row -> x[row] + row % 2 + noise[row]).add("two", column(row -> row % 2));
        Fit fit = sound(data, "y ~ x + (1 | two)", Family.GAUSSIAN);
        Marginal fixed = sound(data, "y ~ x + two", Family.GAUSSIAN).parameter("x");
        Marginal spread = fit.parameter("sd((Intercept)|two)");
        assertThat(fit.parameter("x").mean()).isCloseTo(fixed.mean(), within(0.1 * fixed.sd()));
        assertThat(spread.quantile(0.975) / spread.quantile(0.025)).isGreaterThan(10);
        assertThat(fit.warnings()).singleElement().asString().contains("two has only 2 groups");
    }

    @ParameterizedTest
    @ValueSource(strings = {"(1 | g)", "(x | g)", "(1 | g) + s(z)"})
    void aTrueVarianceOfZeroGivesASmallOneAndNoComplaint(String terms) {
        Table.Builder data = with(row -> x[row]
                + noise[row]
                - Arrays.stream(noise, row / 10 * 10, row / 10 * 10 + 10).sum() / 10);
        Fit fit = sound(data, "y ~ x + " + terms, Family.GAUSSIAN);
        Marginal without = sound(data, "y ~ x", Family.GAUSSIAN).parameter("x");
        assertThat(fit.warnings()).isEmpty();
        assertThat(fit.parameter("sd((Intercept)|g)").quantile(0.025)).isBetween(0.0, 0.02);
        assertThat(fit.parameter("sd((Intercept)|g)").mean()).isLessThan(0.15);
        assertThat(fit.parameter("x").mean()).isCloseTo(without.mean(), within(0.3 * without.sd()));
    }

    @ParameterizedTest
    @CsvSource({"1e9,GAUSSIAN", "1e-9,GAUSSIAN", "1e9,BINOMIAL", "1e-9,POISSON"})
    void unitsDoNotMatter(double unit, Family family) {
        IntToDoubleFunction signal = row -> 0.5 * x[row] + Math.sin(5 * z[row]) + 0.1 * (row / 10) + noise[row];
        Table.Builder data = with(row ->
                        family == Family.GAUSSIAN ? signal.applyAsDouble(row) : signal.applyAsDouble(row) > 0.5 ? 1 : 0)
                .add("u", column(row -> unit * x[row]))
                .add("v", column(row -> unit * z[row]));
        Fit plain = sound(data, "y ~ x * f + s(z) + (x | g)", family);
        Fit scaled = sound(data, "y ~ u * f + s(v) + (u | g)", family);
        Marginal slope = plain.parameter("x");
        assertThat(unit * scaled.parameter("u").mean()).isCloseTo(slope.mean(), within(1e-3 * slope.sd()));
        assertThat(unit * scaled.parameter("sd(u|g)").mean())
                .isCloseTo(plain.parameter("sd(x|g)").mean(), withinPercentage(0.5));
        assertThat(scaled.smooth("s(v)").edf()).isCloseTo(plain.smooth("s(z)").edf(), within(0.01));
        assertThat(scaled.logEvidence()).isCloseTo(plain.logEvidence(), within(0.01));
    }

    @ParameterizedTest
    @EnumSource(names = {"GAUSSIAN", "BINOMIAL"})
    void moreColumnsThanRowsIsFittedWithAWarning(Family family) {
        Table.Builder data = Table.builder()
                .add("y", IntStream.range(0, 20).map(row -> row % 2).toArray());
        IntStream.range(0, 50).forEach(k -> data.add("x" + k, random.doubles(20).toArray()));
        Fit fit = sound(data, "y ~ .", family);
        assertThat(fit.warnings())
                .anyMatch(warning -> warning.contains("51 unpenalized coefficients and only 20 rows"));
        assertThat(fit.parameter("x0").sd())
                .isGreaterThan(Math.abs(fit.parameter("x0").mean()));
    }
}
