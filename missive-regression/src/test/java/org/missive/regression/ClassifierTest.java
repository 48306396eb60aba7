package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;

class ClassifierTest {
    private static final FitOptions HINGE = FitOptions.of(Family.HINGE);

    /** The optimum is the widest margin: its line passes through −1 and 1 at the nearest rows. */
    @Test
    void separableRowsGetTheWidestMargin() {
        Table data = Table.builder()
                .add("x", 0.0, 1, 2, 6, 7, 9)
                .add("y", -1.0, -1, -1, 1, 1, 1)
                .build();
        Fit fit = Missive.fit(data, "y ~ x", HINGE);
        assertThat(fit.parameter("x").mean()).isCloseTo(0.5, within(1e-5));
        assertThat(fit.parameter("(Intercept)").mean()).isCloseTo(-2, within(1e-4));
        assertThat(fit.predict(Map.of("x", 3.9)).predictedClass()).contains("-1");
        assertThat(fit.predict(Map.of("x", 4.1)).predictedClass()).contains("1");
    }

    /** Rings of radius 0, 3 and 6 with noise 0.6 overlap in about 1% of rows, and no line separates them. */
    @Test
    void curvesSeparateSeveralClasses(@TempDir Path folder) {
        Fit fit = Missive.fit(rings(1), "ring ~ s(a, k=6) + s(b, k=6)", HINGE);
        Table fresh = rings(2);
        List<Prediction> predictions = fit.predict(fresh);
        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.classes()).containsExactly("0", "1", "2");
        assertThat(IntStream.range(0, 240)
                        .filter(row -> !predictions
                                .get(row)
                                .predictedClass()
                                .orElseThrow()
                                .equals(Integer.toString(row % 3)))
                        .count())
                .isLessThan(15);
        Joint.assertSurvivesSaving(fit, fresh, folder);
        assertThatThrownBy(() -> fit.predict(fresh, PredictOptions.defaults().forObservation()))
                .hasMessageContaining("no distribution");
        Joint.assertRefused(fresh, "a ~ b", HINGE, "2 to 10 classes");
    }

    @Test
    void theVariationalClassifierAndGroupEffectsAgreeWithTheOptimum() {
        Table data = rings(3);
        String formula = "I(ring == 2) ~ I(a^2 + b^2) + (1 | g)";
        List<Prediction> optimum = Missive.fit(data, formula, HINGE).predict(data);
        List<Prediction> variational =
                Missive.fit(data, formula, HINGE.withMethod(Method.VMP)).predict(data);
        assertThat(IntStream.range(0, 240)
                        .filter(row -> !optimum.get(row)
                                .predictedClass()
                                .equals(variational.get(row).predictedClass()))
                        .count())
                .isLessThan(4);
    }

    private static Table rings(long seed) {
        Randomness random = new Randomness(seed);
        double[] angles = Joint.each(240, row -> 2 * Math.PI * random.uniform());
        return Table.builder()
                .add("ring", Joint.each(240, row -> row % 3))
                .add("g", Joint.each(240, row -> row % 7))
                .add("a", Joint.each(240, row -> 3 * (row % 3) * Math.cos(angles[row]) + 0.6 * random.normal()))
                .add("b", Joint.each(240, row -> 3 * (row % 3) * Math.sin(angles[row]) + 0.6 * random.normal()))
                .build();
    }
}
