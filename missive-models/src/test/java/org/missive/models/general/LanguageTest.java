package org.missive.models.general;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.BadInputException;

class LanguageTest {
    private static final String DATA = "{\"v\": [3, 1, 2], \"M\": [[1, 2, 3], [4, 5, 6]], \"S\": [[2, 1], [1, 1]]}";

    private static double value(String expression, String data) {
        return Infer.mean(Infer.bugs("unused ~ dnorm(0, 1); x <- " + expression, data), "x");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "-2^2; -4",
                "2^3^2; 512",
                "2^-1; 0.5",
                "8 / 4 / 2; 1",
                "7 - 2 - 1; 4",
                "-7 %% 3; 2",
                "!1 == 2; 1",
                "1 < 2 && 2 < 1 || 1; 1",
                "v[v[v[1]]]; 1",
                "sum(v[2:3-1]); 4",
                "sum(M[, 2]); 7",
                "inprod(M[2, ], v); 29",
                "sum(M %*% v); 40",
                "sum(t(M) %*% c(1, 0)); 6",
                "sum(inverse(S)); 1",
                "logdet(S); 0",
                "sd(v); 1",
                "max(v, 2.5); 3",
                "length(M) + sum(dim(M)); 11",
                "sum(rep(v, 2) * 2); 24",
                "sum(M[1, c(1, 3)]); 4",
                "ifelse(step(0), 1, v[9]); 1",
                "round(2.5) + trunc(-1.5); 2",
                "logfact(3) - log(6); 0",
                "1.0E-1 + .5; 0.6"
            })
    void expressionsHaveTheirValuesInJags(String expression, double expected) {
        assertThat(value(expression, DATA)).isCloseTo(expected, within(1e-12));
    }

    private record Written(String text, double value, int level) {
        String atLeast(int wanted) {
            return level < wanted ? "(" + text + ")" : text;
        }
    }

    /** A random expression, with only the brackets that precedence needs. */
    private static Written write(Random random, int depth) {
        if (depth == 0) {
            int number = 1 + random.nextInt(9);
            return new Written(Integer.toString(number), number, 9);
        }
        Written a = write(random, random.nextInt(depth));
        Written b = write(random, depth - 1);
        String gap = List.of("", " ", "\r\n", " # note\n", " /* note */ ").get(random.nextInt(5));
        return switch (random.nextInt(6)) {
            case 0 -> new Written(a.atLeast(1) + gap + "+" + b.atLeast(2), a.value + b.value, 1);
            case 1 -> new Written(a.atLeast(1) + "-" + gap + b.atLeast(2), a.value - b.value, 1);
            case 2 -> new Written(a.atLeast(2) + "*" + gap + b.atLeast(3), a.value * b.value, 2);
            case 3 -> new Written(b.atLeast(2) + "/4", b.value / 4, 2);
            case 4 -> new Written("-" + b.atLeast(3), -b.value, 3);
            default -> new Written(a.atLeast(5) + "^2", a.value * a.value, 4);
        };
    }

    @Property(tries = 150, seed = "1")
    void precedenceSurvivesPrinting(@ForAll long seed) {
        Written written = write(new Random(seed), 5);
        assertThat(value(written.text(), ""))
                .as(written.text())
                .isCloseTo(written.value(), within(1e-9 * (1 + Math.abs(written.value()))));
    }

    @Property(tries = 400, seed = "2")
    void aDamagedModelRunsOrIsRefusedWithItsPlace(@ForAll long seed) {
        List<String> words = new ArrayList<>(List.of(
                ("model { for ( i in 1 : 3 ) { v [ i ] ~ dnorm ( m [ z [ i ] ] + inprod ( M [ , i ] , m ) , t ) ; z [ i ] ~ dcat ( p [ ] ) } "
                                + "p [ 1 : 2 ] ~ ddirch ( S [ 1 , ] ) m [ 1 : 2 ] ~ dmnorm ( S [ , 2 ] , S ) t ~ dgamma ( 2 , 1 ) T ( 0 , ) log ( s ) <- - t }")
                        .split(" ")));
        Random random = new Random(seed);
        int at = random.nextInt(words.size());
        List<String> alike = words.stream()
                .filter(word -> Character.isLetterOrDigit(word.charAt(0))
                        == Character.isLetterOrDigit(words.get(at).charAt(0)))
                .toList();
        words.set(at, random.nextInt(8) == 0 ? "" : alike.get(random.nextInt(alike.size())));
        try {
            InferOptions brief =
                    Infer.MEAN_FIELD.withMostSweeps(3).withRestarts(1).withDraws(4);
            assertThat(BugsModel.parse(String.join(" ", words))
                            .infer(BugsData.parse(DATA), brief)
                            .summary())
                    .contains("sweep");
        } catch (BadInputException refused) {
            assertThat(refused).hasMessageStartingWith("the model, line 1");
        }
    }

    @Property(tries = 300, seed = "3")
    void anyTextIsParsedOrRefused(@ForAll String text) {
        for (Runnable parse : List.<Runnable>of(
                () -> BugsModel.parse("model { x ~ " + text),
                () -> BugsData.parse("x <- " + text),
                () -> BugsData.parse("{\"x\": " + text))) {
            Throwable thrown = catchThrowable(parse::run);
            assertThat(thrown == null || thrown instanceof BadInputException)
                    .as("%s", thrown)
                    .isTrue();
        }
    }

    @Test
    void theLimitsAreStated() {
        assertThat(value("(".repeat(90) + "1" + ")".repeat(90), "")).isEqualTo(1);
        assertThat(value("1" + "+1".repeat(50_000), "")).isEqualTo(50_001);
        for (String deep : List.of(
                "(".repeat(100_000),
                "-".repeat(100_000),
                "!".repeat(100_000),
                "v[".repeat(100_000),
                "1" + "*1".repeat(100_000))) {
            assertThatThrownBy(() -> value(deep, "")).hasMessageContaining("more than 100 deep");
        }
        assertThatThrownBy(() -> Infer.bugs("for (i in 1:2) {".repeat(1000), ""))
                .hasMessageContaining("more than 20 deep");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\uFEFF{\"M\": [[1, 2, null], [4, 5, 6]], \"n\": 2}",
                "\"M\" <-\nstructure(c(1, 4, 2, 5, NA, 6), .Dim = 2:3)\n`n` <- 2L",
                "list(n = 2, M = structure(.Data = c(1L, 4L, 2L, 5L, NA, 6L), dim = c(2L, 3L), dimnames = list(NULL, c(\"a\", \"b\", \"c\"))))"
            })
    void jsonAndRDumpsGiveTheSameArrays(String data) {
        assertThat(value("M[1, n] + 10 * M[n, 1]", data)).isEqualTo(42);
    }

    @Test
    void dataBlocksRaggedLoopsAndCornerConstraints() {
        Posterior posterior =
                BugsModel.parse("""
                var a[2];
                data { for (i in 1:3) { y[i] <- 2 * raw[i] } }
                model {
                  K <- length(first) - 1
                  a[1] <- 0; a[2] ~ dnorm(0, 1)
                  for (k in 1:K) { for (i in first[k]:(first[k + 1] - 1)) { y[i] ~ dnorm(a[k], 1) } }
                }""").infer(BugsData.parse("raw = c(5, 1, 2); first = c(1, 2, 4); spare = 1"));
        assertThat(posterior.of("a").means()).containsExactly(new double[] {0, 2}, within(1e-12));
        assertThat(posterior.warnings()).singleElement().asString().contains("spare");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "y ~ dnrom(0, 1) | did you mean \"dnorm\"",
                "y ~ dflat() | the nearest thing that works is a wide proper prior",
                "y ~ dnorm(0) | takes 2 parameters (mean, precision)",
                "y ~ dnorm(muu, 1); mu ~ dnorm(0, 1) | did you mean \"mu\"",
                "y ~ dnorm(v[4], 1) | v has no index 4",
                "y ~ dnorm(v, 1) | must be a number, not a vector of 3",
                "y ~ dnorm(0, -1) | the precision must be above 0, not -1",
                "y ~ dpois(1) | must be a whole number from 0, not 1.5",
                "y ~ dunif(0, 1) | the density here is zero",
                "y ~ dnorm(v[3], 1) | v[3] has no value",
                "y ~ dnorm(a, 1); a ~ dnorm(b, 1); b ~ dnorm(a, 1) | depends on itself",
                "y ~ dnorm(a, 1); a <- b; b <- a | depends on itself",
                "for (i in 1:2) { y ~ dnorm(0, 1) } | defined twice",
                "y <- 1; z ~ dnorm(0, 1) | both defined by <- and given in the data",
                "y ~ dnorm(n, 1); n ~ dpois(3) | truncate it",
                "y ~ dunif(0, b); b ~ dexp(1) | grid of values with dcat",
                "y ~ dnorm(v[round(a)], 1); a ~ dunif(1, 2) | an index drawn from dcat",
                "y ~ dnorm(p[1], 1); p ~ ddirch(c(1, 1)) | give them dbeta priors",
                "y ~ dnorm(0, t); t ~ dnorm(0, 1) | truncate it, or use a link",
                "y ~ dnorm(sum(z), 1); for (i in 1:30) { z[i] ~ dbern(0.5) } | joint values to sum over",
                "y ~ dnorm(s[900], 1); s[1] ~ dnorm(0, 1); for (t in 2:900) { s[t] <- s[t - 1] + 1 } | nest too deeply",
                "z ~ dbern(0); one ~ dbern(z) | no value of this variable is possible",
                "for (i in 1:n) { z[i] ~ dbern(0.5) }; n ~ dcat(c(1, 1)) | which must be data"
            })
    void whatIsNotCoveredIsRefusedWithItsLineAndARemedy(String statements, String message) {
        assertThatThrownBy(() -> Infer.bugs("\n\n" + statements, "y = 1.5; v = c(1, 2, NA); one = 1"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("the model, line 3")
                .hasMessageContaining(message);
    }
}
