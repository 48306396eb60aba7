package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;

/** Linear terms under a penalty or a spike. */
class SelectionTest {
    private static final List<String> NAMES = List.of("Weight", "Horsepower", "MPG.city", "Passengers");

    private static Fit cars(String response, String options, Family family) {
        return Missive.fit(
                Examples.CARS,
                response + " ~ sparse(" + String.join(" + ", NAMES) + ", " + options + ")",
                FitOptions.of(family));
    }

    private static double[] slopes(Fit fit) {
        return NAMES.stream().mapToDouble(name -> fit.parameter(name).mean()).toArray();
    }

    private static double figure(Fit fit, String name) {
        return fit.diagnostics().values().iterator().next().getOrDefault(name, Double.NaN);
    }

    /** 60 rows of 100 columns, each correlated 0.8 with the last, of which x5, x25, x45, x65 and x85 matter. */
    private static Table wide() {
        Randomness random = new Randomness(1);
        Table.Builder table = Table.builder();
        double[] y = random.normals(60);
        double[] x = random.normals(60);
        for (int j = 0; j < 100; j++) {
            x = Vectors.along(Vectors.scaled(0.8, x), 0.6, random.normals(60));
            table.add("x" + j, x);
            Vectors.addScaled(y, j % 20 == 5 ? 2 : 0, x);
        }
        return table.add("y", y).build();
    }

    /** The figures are from glmnet 4.1. */
    @Test
    void theL1FitIsGlmnets() {
        assertThat(slopes(cars("Price", "penalty='l1', lambda=0.5", Family.GAUSSIAN)))
                .containsExactly(new double[] {0.001483733, 0.119807877, -0.050137418, 0}, within(1e-5));
        assertThat(slopes(cars("Origin", "penalty='l1', lambda=0.02", Family.BINOMIAL)))
                .containsExactly(new double[] {0, -0.0001265724, -0.0658469422, 0.2811380370}, within(1e-4));
    }

    /** The figures are from cv.glmnet on the same ladder. It standardizes each fold anew, which moves the error a little. */
    @Test
    void leavingOneOutChoosesGlmnetsLambda() {
        Fit fit = cars("Price", "penalty='l1', folds=93", Family.GAUSSIAN);
        assertThat(figure(fit, "lambda")).isCloseTo(0.2824295, within(1e-6));
        assertThat(figure(fit, "cv")).isCloseTo(37.31542, within(0.1));
    }

    @Test
    void gcvCountsTheInterceptAndEachCoefficientThatIsNotZero() {
        Table data = Simulated.noisy(256, Simulated::jumpy, 1, 1);
        Fit fit = Missive.fit(data, "y ~ w(x, levels=5, penalty='l1', criterion='gcv')");
        double[] residuals = Vectors.along(Simulated.column(data, "y"), -1, Simulated.fitted(fit, data));
        double left = 256 - 1 - fit.smooth("w(x)").edf();
        assertThat(figure(fit, "gcv"))
                .isCloseTo(256 * Vectors.dot(residuals, residuals) / (left * left), withinPercentage(0.01));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            penalty='l1', criterion='bic'; 20
            penalty='scad'; 15
            penalty='mcp', criterion='bic'; 7
            prior='laplace-zero'; 7
            """)
    void theTrueColumnsAreFoundAmongManyCorrelatedOnes(String options, int most) {
        Fit fit = Missive.fit(
                wide(), "y ~ sparse(., " + options + ")", FitOptions.defaults().withMethod(Method.VMP));
        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.inclusion().keySet().stream()
                        .filter(name -> fit.inclusion().getOrDefault(name, 0.0) > 0.5))
                .contains("x5", "x25", "x45", "x65", "x85")
                .hasSizeLessThanOrEqualTo(most);
        assertThat(fit.parameter("sigma").mean()).isBetween(0.6, 1.8);
    }

    @Test
    void meanFieldConvergesUnderVeryHeavyTails() {
        Randomness random = new Randomness(2);
        double[] x = random.normals(200);
        Table data = Table.builder()
                .add("x", x)
                .add("z", random.normals(200))
                .add("y", Simulated.each(200, i -> x[i] + random.normal() / Math.sqrt(random.chiSquared(1.5) / 1.5)))
                .build();
        Fit fit = Missive.fit(
                data, "y ~ sparse(x + z)", FitOptions.of(Family.STUDENT).withMethod(Method.VMP));
        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.parameter("x").mean()).isCloseTo(1, within(0.3));
    }

    @Test
    void foldsAreRefusedWhereRowsAreTied() {
        assertThatThrownBy(() -> Missive.fit(
                        Examples.SLEEP,
                        "Reaction ~ w(Days, levels=2, penalty='l1', criterion='cv') + ar(Days, Subject)"))
                .hasMessageContaining("independent, complete rows");
    }
}
