package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.variable.Moments;

class SparseAndBootstrapTest {
    private static final FitOptions VMP = FitOptions.defaults().withMethod(Method.VMP);

    /** Independent columns x0, x1, …, of which the first two have coefficients of one. */
    private static Table wide(int rows, int columns) {
        Randomness random = new Randomness(3);
        Table.Builder table = Table.builder();
        double[] y = random.normals(rows);
        for (int j = 0; j < columns; j++) {
            double[] x = random.normals(rows);
            table.add("x" + j, x);
            Vectors.addScaled(y, j < 2 ? 1 : 0, x);
        }
        return table.add("y", y).build();
    }

    @ParameterizedTest
    @ValueSource(strings = {"prior='laplace-zero'", "penalty='l1'", "penalty='mcp'"})
    void theTrueColumnsAreFoundAmongMoreColumnsThanRows(String option) {
        Map<String, Double> inclusion =
                Missive.fit(wide(50, 60), "y ~ sparse(., " + option + ")", VMP).inclusion();
        assertThat(inclusion.get("x0")).isGreaterThan(0.9);
        assertThat(inclusion.get("x1")).isGreaterThan(0.9);
        assertThat(inclusion.values().stream().filter(probability -> probability > 0.5))
                .hasSizeLessThan(10);
    }

    @Test
    void expectationPropagationAgreesWithGibbsSampling() {
        String formula = "y ~ sparse(., prior='laplace-zero')";
        Fit fast = Missive.fit(wide(60, 6), formula);
        Fit exact = Missive.fit(
                wide(60, 6),
                formula,
                FitOptions.defaults().withMethod(Method.GIBBS).withDraws(2000));
        exact.inclusion().forEach((name, probability) -> {
            assertThat(fast.inclusion().get(name)).isCloseTo(probability, within(0.07));
            assertThat(fast.parameter(name).mean())
                    .isCloseTo(exact.parameter(name).mean(), within(0.02));
        });
        assertThat(exact.inclusion()).hasSize(6);
    }

    @Test
    void theBootstrapOfAMeanHasTheSpreadOfTheClusterMeans() {
        double[] means = new Randomness(2).normals(30);
        Table data = Table.builder()
                .add("g", Simulated.each(120, i -> i % 30))
                .add("y", Simulated.each(120, i -> means[i % 30] + (i < 60 ? 0.3 : -0.3)))
                .build();
        Bootstrap bootstrap = Bootstrap.of(data, "g", 200, 1, table -> {
            assertThat(Frame.of(table).column("g", "g").labels().present()).hasSize(30);
            return Missive.fit(table, "y ~ 1", VMP);
        });
        assertThat(bootstrap.quantities().get(0).resampled().sd())
                .isCloseTo(Moments.of(means).sd() * Math.sqrt(29) / 30, withinPercentage(15));
    }
}
