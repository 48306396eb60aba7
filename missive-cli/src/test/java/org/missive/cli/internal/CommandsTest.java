package org.missive.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.ProgressBar;

class CommandsTest {
    @TempDir
    Path folder;

    @Test
    void aSavedFitIsSummarizedPredictedAndDrawnFrom() {
        String model = folder.resolve("m.json").toString();
        Invocation fit = Invocation.of("fit", Invocation.SLEEP, "Reaction ~ Days + (Days | Subject)", "--out", model);
        assertThat(fit.status()).isZero();
        assertThat(fit.err()).isEmpty();
        assertThat(Invocation.of("summary", model).out()).isEqualTo(fit.out()).contains("Subject (18 groups)");

        Invocation predicted =
                Invocation.withInput("Days,note\n0,\"a,b\"\nNA,c\n", "predict", model, "-", "--population");
        assertThat(predicted.out())
                .startsWith("Days,note,mean,sd,lower,upper\n0,\"a,b\",251.4")
                .endsWith("NA,c,NA,NA,NA,NA\n");
        assertThat(predicted.err()).contains("line 3: a missing value");

        List<String> draws = Invocation.of("draws", model, "--count", "5", "--groups")
                .out()
                .lines()
                .toList();
        assertThat(draws).hasSize(6);
        assertThat(draws.get(0)).contains("\"cor((Intercept),Days|Subject)\",sigma", "Days|Subject[308]");
    }

    @Test
    void rowsWithMissingValuesAreDroppedAndCounted() {
        Invocation run = Invocation.withInput("y,x\n1,1\n2,NA\n3,2\n5,4\n4,5\n,1\n", "fit", "-", "y ~ x", "--json");
        assertThat(run.out()).contains("\"used\": 4", "\"dropped\": 2");
        assertThat(run.err()).contains("dropped 2 rows with a missing value in y, x");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '@', textBlock = """
            y ~ s(agee); --seed=1; s(agee): no column "agee" in; did you mean "age"?
            y ~ age +; --seed=1; formula, character 10; add the term
            y ~ (age | g; --seed=1; formula, character 5; never closes
            y ~ sqr(age); --seed=1; no function "sqr"; did you mean "sqrt"?
            y ~ age + 1 | g; --seed=1; a group effect needs brackets; (1 | g)
            y ~ age; --family=poisson; line 3: y is -2; cannot be negative
            y ~ log(y); --seed=1; line 3; not a finite number where y is -2
            y ~ age; --family=poison; --family; poisson
            y ~ age; --link=logit; link logit; its links are identity
            y ~ age; --prior=aeg ~ normal(0, 1); no parameter "aeg"; age
            y ~ age; --rule=albert-chib; rule albert-chib; gva
            y ~ age; --famly=x; no option; --family
            y ~ age; --iter=9; no option "--iter"; the options are
            y ~ age; --method=nuts; --method; sivi, simfvi
            y ~ age; --seed=abc; --seed; not a whole number
            y ~ ns(age, 3); --seed=1; no function "ns"; write a smooth
            y ~ s(age, bs=cr); --seed=1; bs is cr; in quotes
            y ~ relevel(g, ref="c"); --seed=1; ref must be one of the levels; a, b
            y; ~; formula "y"; in quotes
            """)
    void badInputExitsWithPlaceCauseAndRemedy(String formula, String option, String place, String remedy) {
        Invocation run =
                Invocation.withInput("y,age,g\n1,20,a\n-2,30,a\n3,40,b\n5,50,b\n", "fit", "-", formula, option);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(place, remedy).doesNotContain("\tat ");
    }

    @Test
    void theProgressBarWaitsThenDrawsThenWipes() {
        StringWriter err = new StringWriter();
        AtomicLong clock = new AtomicLong();
        try (ProgressBar bar =
                new ProgressBar(new Console(System.in, new PrintWriter(err), new PrintWriter(err), true), clock::get)) {
            bar.report("fitting", 0.1);
            assertThat(err.toString()).isEmpty();
            clock.set(2_000_000_000);
            bar.report("fitting", 0.5);
        }
        assertThat(err.toString()).matches("\rfitting \\[#{15}-{15}] 50%\r\r +\r");
    }

    @Test
    void helpIsACommandToo() {
        assertThat(Invocation.of("help", "fit")).isEqualTo(Invocation.of("fit", "--help"));
    }

    @Test
    void aFormulaBeforeTheDataIsRecognized() {
        assertThat(Invocation.of("fit", "Reaction ~ Days", Invocation.SLEEP).err())
                .contains("swap them");
    }
}
