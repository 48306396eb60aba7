package org.missive.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.data.internal.json.JsonObject;
import org.missive.data.internal.json.JsonText;

class TrackCommandTest {
    private static final String PRICES = "../examples/prices.csv";

    @TempDir
    Path folder = Path.of("");

    private static List<String> lines() throws IOException {
        return Files.readAllLines(Path.of(PRICES)).subList(0, 101);
    }

    private static String csv(List<String> rows) throws IOException {
        return lines().get(0) + "\n" + String.join("\n", rows) + "\n";
    }

    @Test
    void aStreamInTwoPartsEqualsTheFile() throws IOException {
        Path file = Files.write(folder.resolve("first.csv"), lines());
        String state = folder.resolve("state.json").toString();
        Invocation whole = Invocation.of("track", file.toString(), "price", "--regimes", "2", "--forecast", "3");
        Invocation first = Invocation.withInput(
                csv(lines().subList(1, 41)), "track", "-", "price", "--regimes", "2", "--state", state);
        Invocation second = Invocation.withInput(
                csv(lines().subList(41, 101)), "track", "-", "price", "--state", state, "--forecast", "3");
        assertThat(first.out() + second.out().substring(second.out().indexOf('\n') + 1))
                .isEqualTo(whole.out())
                .hasLineCount(104);
        assertThat(whole.out()).startsWith("step,observed,mean,sd,lower,upper,").contains(",regime,regime1,regime2,");

        String saved = Files.readString(Path.of(state));
        assertThat(Invocation.of("track", PRICES, "price", "--layers", "3", "--state", state)
                        .err())
                .contains("another model");
        assertThat(Invocation.of("track", PRICES, "price", "--state", file.toString())
                        .status())
                .isEqualTo(2);
        assertThat(Files.readAllLines(file)).isEqualTo(lines());
        assertThat(Path.of(state)).hasContent(saved);
        Files.writeString(Path.of(state), saved.replaceFirst("100,", "101,"));
        assertThat(Invocation.of("track", PRICES, "price", "--state", state).err())
                .contains("damaged");
    }

    @Test
    void aBadRowInAStreamIsAMissingStep() {
        String rows = "t,y\n" + "1,0\n2,1\n".repeat(12);
        Invocation bad = Invocation.withInput(rows + "3,oops\n4,1\n", "track", "-", "y");
        assertThat(bad.out())
                .isEqualTo(Invocation.withInput(rows + "3,\n4,1\n", "track", "-", "y")
                        .out())
                .contains("probability");
        assertThat(bad.err()).contains("line 26");
        assertThat(Invocation.withInput(rows + "3,7\n4,1\n", "track", "-", "y").err())
                .contains("step 25: 7 is not between");
    }

    @Test
    void theReportAndJsonHoldEveryPart() throws IOException {
        Path page = folder.resolve("page.html");
        Invocation run = Invocation.of(
                "track",
                PRICES,
                "price",
                "--smooth",
                "--layers",
                "3",
                "--regimes",
                "2",
                "--forecast",
                "2",
                "--json",
                "--report",
                page.toString());
        assertThat(run.status()).isZero();
        JsonObject json = JsonText.parseLine(run.out());
        assertThat(json.number("freeEnergy")).isFinite();
        assertThat(json.objects("forecast", step -> step.whole("step"))).containsExactly(501L, 502L);
        assertThat(Files.readString(page))
                .contains("Volatility of the level", "Volatility of layer 2", "Regimes of layer 1", "new observation");
    }

    @Test
    void severalColumnsShareAStateSpace() {
        Invocation run = Invocation.of("track", PRICES, "price", "rival", "--model", "kalman", "--forecast", "1");
        assertThat(run.status()).isZero();
        assertThat(run.out()).hasLineCount(502).contains("price_mean", "rival_sd");
        assertThat(Invocation.of("track", PRICES, "price", "rival", "--model", "kalman", "--json")
                        .out())
                .contains("stateNoise");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "prise | did you mean \"price\"",
                "price --layers 0 | use 1 to 20",
                "price --order 2 | has no lags",
                "price --model arma | ar-hgf",
                "price --family binomial | line 2",
                "price --prior sigma~normal(0,1) | lognormal",
                "price --prior omega2=1 | omega1",
                "price --forecast -1 | out of range",
                "price rival | --model kalman"
            })
    void badInputGetsARemedy(String arguments, String expected) {
        Invocation run = Invocation.of(("track " + PRICES + " " + arguments).split(" "));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(expected);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void severalColumnsAreStreamedAndResumed() throws IOException {
        String state = folder.resolve("state.json").toString();
        Invocation whole =
                Invocation.withInput(csv(lines().subList(1, 101)), "track", "-", "price", "rival", "--model", "kalman");
        Invocation first = Invocation.withInput(
                csv(lines().subList(1, 41)), "track", "-", "price", "rival", "--model", "kalman", "--state", state);
        Path rest = Files.writeString(folder.resolve("rest.csv"), csv(lines().subList(41, 101)));
        Invocation second = Invocation.of("track", rest.toString(), "price", "rival", "--state", state);
        assertThat(first.out() + second.out().substring(second.out().indexOf('\n') + 1))
                .isEqualTo(whole.out())
                .hasLineCount(101);
        assertThat(Invocation.of("track", PRICES, "price", "--state", state).err())
                .contains("several series");
        assertThat(Invocation.withInput("a,b,c\n1,2,3\n", "track", "-", "a", "b", "c", "--state", state)
                        .err())
                .contains("of 2 series");
        assertThat(Invocation.withInput("a,b\n1,\n", "track", "-", "a", "b", "--model", "kalman")
                        .err())
                .contains("b has no observed value");
    }
}
