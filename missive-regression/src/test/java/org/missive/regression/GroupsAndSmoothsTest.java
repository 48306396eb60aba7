package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;

class GroupsAndSmoothsTest {
    private static final int ROWS = 12_000;
    private static final Table DATA = simulate();

    private static Table simulate() {
        Randomness random = new Randomness(7);
        double[] schools = random.normals(100);
        double[] classes = random.normals(400);
        double[] slopes = random.normals(400);
        double[] raters = random.normals(61);
        int[] school = IntStream.range(0, ROWS).map(i -> i % 400 / 4).toArray();
        int[] room = IntStream.range(0, ROWS).map(i -> i % 4).toArray();
        int[] rater = IntStream.range(0, ROWS).map(i -> i % 61).toArray();
        String[] arm =
                IntStream.range(0, ROWS).mapToObj(i -> i % 7 < 3 ? "a" : "b").toArray(String[]::new);
        double[] x = DoubleStream.generate(random::uniform).limit(ROWS).toArray();
        double[] z = random.normals(ROWS);
        IntToDoubleFunction grouped = i -> schools[school[i]]
                + 0.7 * classes[i % 400]
                + 0.4 * slopes[i % 400] * z[i]
                + 0.5 * raters[rater[i]]
                + random.normal();
        IntToDoubleFunction curved = i ->
                (arm[i].equals("a") ? Math.sin(6 * x[i]) : x[i]) + z[i] * Math.cos(4 * x[i]) + 0.3 * random.normal();
        return Table.builder()
                .add("school", school)
                .add("room", room)
                .add("rater", rater)
                .add("arm", arm)
                .add("x", x)
                .add("z", z)
                .add("y", IntStream.range(0, ROWS).mapToDouble(grouped).toArray())
                .add("curved", IntStream.range(0, ROWS).mapToDouble(curved).toArray())
                .build();
    }

    @Test
    void nestedCrossedAndIndependentEffectsAreRecovered() {
        Fit fit = Missive.fit(DATA, "y ~ z + (1 | school/room) + (0 + z || school:room) + (1 | rater)");
        Map.of(
                        "sd((Intercept)|school)",
                        1.0,
                        "sd((Intercept)|school:room)",
                        0.7,
                        "sd(z|school:room)",
                        0.4,
                        "sd((Intercept)|rater)",
                        0.5,
                        "sigma",
                        1.0)
                .forEach((name, truth) -> assertThat(fit.parameter(name).mean())
                        .as(name)
                        .isCloseTo(truth, within(3.5 * fit.parameter(name).sd())));
    }

    @Test
    void theResultDoesNotDependOnTheThreads() {
        String formula = "I(y > 0) ~ s(x) + (1 | school)";
        FitOptions options = FitOptions.of(Family.BINOMIAL);
        assertThat(Missive.fit(DATA, formula, options.withThreads(3)).toJson())
                .isEqualTo(Missive.fit(DATA, formula, options.withThreads(1)).toJson());
    }

    @Test
    void curvesByLevelAndVaryingCoefficientsAreRecovered() {
        Fit fit = Missive.fit(DATA, "curved ~ arm + s(x, by=arm, k=14) + s(x, by=z)");
        assertThat(fit.smooths()).extracting(Smooth::name).containsExactly("s(x):arma", "s(x):armb", "s(x):z");
        assertThat(fit.smooths().get(0).edf()).isGreaterThan(6);
        assertThat(fit.smooths().get(1).edf()).isLessThan(4.5);
        for (double x = 0.1; x < 1; x += 0.2) {
            assertThat(fit.predict(Map.of("x", x, "z", 2, "arm", "a")).mean())
                    .isCloseTo(Math.sin(6 * x) + 2 * Math.cos(4 * x), within(0.06));
        }
    }
}
