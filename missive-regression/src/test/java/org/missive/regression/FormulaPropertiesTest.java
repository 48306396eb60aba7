package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.missive.core.BadInputException;
import org.missive.data.Table;
import org.missive.regression.internal.formula.Formula;

class FormulaPropertiesTest {
    private static final List<String> TOKENS = List.of(
            "x", "z", "f", "g", "day", "y", ".", "1", "0", "2", "1e308", "'a'", "TRUE", "`x`", "`", "\"", "+", "+", "-",
            "*", "/", ":", "^", "|", "||", "~", "(", ")", ")", ",", "=", "==", "<", "!", "%in%", "%%", "&", "s(", "I(",
            "log(", "poly(", "k=", "by=", "é", "\\", " ");
    private static final List<String> LEAVES =
            List.of("x", "x", "z", "z", "f", "g", "day", "ok", "y", ".", "0", "1", "3", "1e300", "'a'", "TRUE", "pi");
    private static final List<String> SHAPES = List.of(
            "# + #",
            "# + #",
            "# - #",
            "# * #",
            "#:#",
            "#/#",
            "(#)^2",
            "-#",
            "(# | #)",
            "(# || g)",
            "s(#)",
            "s(#, k=#)",
            "s(x, by=#)",
            "I(# * #)",
            "I(#/#)",
            "I(#^#)",
            "I(# == #)",
            "I(!#)",
            "I(# %in% c(#, #))",
            "log(#)",
            "exp(#)",
            "sqrt(#)",
            "factor(#)",
            "scale(#)",
            "scale(x, center=#)",
            "poly(#, #)",
            "poly(#, 2)",
            "offset(#)",
            "cbind(#, #)",
            "ifelse(#, #, #)",
            "mean(#)",
            "as.numeric(#)",
            "as.Date(#)",
            "month(#)",
            "hour(#)",
            "pmin(#, #)");
    private static final Table DATA = Examples.table(IntStream.range(0, 24)
            .mapToObj(i -> Math.sin(i) + "," + (i % 7 - 2) + "," + (1 + 0.1 * i) + "," + "abc".charAt(i % 3) + ","
                    + i / 6 + ",2024-0" + (1 + i % 9) + "-1" + i % 10 + "," + (i % 5 < 2))
            .collect(Collectors.joining("\n", "y,x,z,f,g,day,ok\n", "")));

    private static String tree(Random random, int depth) {
        if (depth == 0 || random.nextInt(4) == 0) {
            return LEAVES.get(random.nextInt(LEAVES.size()));
        }
        return Pattern.compile("#")
                .matcher(SHAPES.get(random.nextInt(SHAPES.size())))
                .replaceAll(hole -> tree(random, depth - 1));
    }

    @Property(tries = 10_000, seed = "1")
    void anyTokensParseAndPrintBackOrAreRefusedClearly(@ForAll long seed, @ForAll @IntRange(max = 9) int length) {
        Random random = new Random(seed);
        String text = "y ~ " + (random.nextBoolean() ? tree(random, 3) : "")
                + random.ints(length, 0, TOKENS.size()).mapToObj(TOKENS::get).collect(Collectors.joining());
        Formula formula;
        try {
            formula = Formula.parse(text);
            formula.expand(DATA.names());
        } catch (BadInputException e) {
            assertThat(e).hasMessageContaining(": ");
            return;
        }
        assertThat(Formula.parse(formula.text())).as(text).isEqualTo(formula);
    }

    @Property(tries = 700, seed = "1")
    void anyWellFormedFormulaEndsInAFitOrAClearError(@ForAll long seed) {
        Random random = new Random(seed);
        String text = (random.nextInt(5) == 0 ? tree(random, 1) : "y") + " ~ " + tree(random, 1 + random.nextInt(3));
        Throwable thrown = catchThrowable(() -> {
            Fit fit = Missive.fit(DATA, text, FitOptions.defaults().withMethod(Method.VMP));
            assertThat(fit.parameters().values()).allMatch(marginal -> Double.isFinite(marginal.mean()));
            assertThat(fit.predict(DATA)).allMatch(prediction -> Double.isFinite(prediction.mean()));
        });
        assertThat(thrown == null || thrown instanceof BadInputException)
                .as("%s gave %s", text, thrown)
                .isTrue();
    }

    @Test
    void limitsAreRefusedByName() {
        String many = IntStream.range(0, 40).mapToObj(k -> "x" + k).collect(Collectors.joining("+"));
        Map.of(
                        "(".repeat(100_000) + "x",
                        "nests more than 100 deep",
                        "-".repeat(100_000) + "x",
                        "nests more than 100 deep",
                        "(" + many + ")^40",
                        "more than 10000 terms",
                        many.replace('+', '*'),
                        "more than 10000 terms",
                        "poly(poly(z, 12), 12)",
                        "poly() cannot be used here")
                .forEach((right, message) -> assertThatThrownBy(() -> Missive.fit(DATA, "y ~ " + right))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(message));
    }

    @Test
    void aLongSumOfAddedAndRemovedTermsIsNotNesting() {
        assertThat(Missive.fit(DATA, "y ~ x" + " + z - z".repeat(30) + " + z".repeat(5000))
                        .parameters())
                .containsOnlyKeys("(Intercept)", "x", "z", "sigma");
    }
}
