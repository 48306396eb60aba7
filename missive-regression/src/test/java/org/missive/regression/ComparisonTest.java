package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.posterior.FittedModel;

class ComparisonTest {
    private static final int ROWS = 30;
    private static final Randomness RANDOM = new Randomness(3);
    private static final double[] X = RANDOM.normals(ROWS);
    private static final double[] Y = IntStream.range(0, ROWS)
            .mapToDouble(i -> Math.floor(Math.exp(1.2 + 0.5 * X[i] + 0.15 * (i % 6) + 0.4 * RANDOM.normal())))
            .toArray();

    private static Table without(int left) {
        int[] kept = IntStream.range(0, ROWS).filter(i -> i != left).toArray();
        return Table.builder()
                .add("y", Arrays.stream(kept).mapToDouble(i -> Y[i]).toArray())
                .add("x", Arrays.stream(kept).mapToDouble(i -> X[i]).toArray())
                .add("g", Arrays.stream(kept).map(i -> i % 6).toArray())
                .build();
    }

    /** Each refit scores its missing row by averaging the row's density over posterior draws. */
    @ParameterizedTest
    @EnumSource(names = {"GAUSSIAN", "POISSON", "NEGBINOMIAL"})
    void leaveOneOutScoresAgreeWithRefits(Family family) {
        boolean logged = family == Family.GAUSSIAN;
        String formula = (logged ? "log1p(y)" : "y") + " ~ x + (1 | g)";
        double[] scores = FittedModel.of(Missive.fit(without(-1), formula, FitOptions.of(family)))
                .fitted()
                .account()
                .heldOut()
                .sums();
        double total = 0;
        for (int left = 0; left < ROWS; left++) {
            Table at = Table.builder().add("x", X[left]).add("g", left % 6).build();
            Row row = new Row();
            row.response = logged ? Math.log1p(Y[left]) : Y[left];
            double chance = 0;
            for (double[] draw : Missive.fit(without(left), formula, FitOptions.of(family))
                    .draws(DrawOptions.defaults().at(at))) {
                Density density = FamilyAndLink.of(family, null).density(new double[] {draw[3]});
                density.evaluate(row, draw[draw.length - 1]);
                chance += Math.exp(row.value + density.constant(row)) / 4000;
            }
            assertThat(scores[left]).isCloseTo(Math.log(chance), within(0.02 - 0.05 * Math.log(chance)));
            total += Math.log(chance);
        }
        assertThat(Vectors.sum(scores)).isCloseTo(total, within(0.5));
    }

    @Test
    void rowsArePairedWhateverOrderTheirGroupsPutThemIn() {
        Fit plain = Missive.fit(without(-1), "log1p(y) ~ x");
        Fit grouped = Missive.fit(
                without(-1),
                "log1p(y) ~ x + (1 | g)",
                FitOptions.defaults().withPrior("sd((Intercept)|g) ~ half_normal(0.001)"));
        Fit empty = Missive.fit(without(-1), "log1p(y) ~ 1");
        List<Comparison.Entry> entries =
                Comparison.of(Map.of("a", plain, "b", grouped, "c", empty)).entries();
        assertThat(entries.get(1).differenceError())
                .isLessThan(0.03 * entries.get(1).error());
        assertThat(entries.get(2).name()).isEqualTo("c");
        assertThatThrownBy(() -> Comparison.of(Map.of("a", plain, "b", Missive.fit(without(-1), "y ~ x"))))
                .hasMessageContaining("responses differ");
        assertThatThrownBy(() -> Comparison.of(Map.of("a", plain, "b", Missive.fit(without(0), "y ~ x"))))
                .hasMessageContaining("rows that are complete for both");
    }
}
