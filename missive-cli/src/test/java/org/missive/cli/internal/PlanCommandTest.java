package org.missive.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.cli.internal.common.Console;
import org.missive.data.internal.json.JsonObject;
import org.missive.data.internal.json.JsonText;

class PlanCommandTest {
    private static final String MAZE = "../examples/tmaze.json";
    private static final String EPISODE = """
            {"observations": {"place": "centre", "hint": null}}

            {"observations": {"place": "cue", "hint": "right"}, "reward": -0.25}
            {"observations": {"place": "right", "taste": "food"}, "reward": 1, "done": true}
            """;

    @Test
    void aTaskPrintsARepeatableScore() {
        String[] arguments = {
            "plan", "dsprites", "--granularity", "4", "--iterations", "50", "--episodes", "40", "--json"
        };
        Invocation run = Invocation.of(arguments);
        assertThat(JsonText.parseLine(run.out()).number("score")).isCloseTo(0.977, within(0.015));
        assertThat(Invocation.of(arguments)).isEqualTo(run);
        assertThat(Invocation.of("plan", "tmaze", "--episodes", "1").out())
                .contains("First episode  cue, ")
                .doesNotContain("NaN");
    }

    @Test
    void aSimulatorGetsALineForEachOfItsOwn() {
        Invocation run = Invocation.withInput(
                "\uFEFF" + EPISODE.repeat(3).replace("\n", "\r\n"), "plan", MAZE, "--episodes", "2", "--json");
        List<String> lines = run.out().lines().toList();
        assertThat(run.status()).isZero();
        assertThat(lines)
                .hasSize(7)
                .containsSequence(
                        "{\"episode\":2,\"step\":1,\"action\":\"cue\"}",
                        "{\"episode\":2,\"step\":2,\"action\":\"right\"}",
                        "{\"episode\":2,\"done\":true,\"steps\":2,\"reward\":0.75}");
        assertThat(JsonText.parseLine(lines.get(6)).number("score")).isEqualTo(0.875);
    }

    @Test
    void aReportIsWrittenEvenAfterABadLineButNeverOverTheAgent(@TempDir Path folder) throws IOException {
        Path page = folder.resolve("maze.html");
        assertThat(Invocation.withInput("?\n" + EPISODE, "plan", MAZE, "--report", page.toString())
                        .status())
                .isEqualTo(2);
        assertThat(page).content(StandardCharsets.UTF_8).contains("Step 2: right", "place=cue, hint=right");
        Path agent = Files.copy(Path.of(MAZE), folder.resolve("agent.json"));
        assertThat(Invocation.of("plan", agent.toString(), "--report", agent.toString())
                        .err())
                .contains("overwrite");
        assertThat(agent).hasSameBinaryContentAs(Path.of(MAZE));
    }

    @Test
    void eachAnswerIsFlushedBeforeTheNextLineIsAwaited() {
        StringWriter sent = new StringWriter();
        List<Long> answersAtEachRead = new ArrayList<>();
        InputStream simulator = new ByteArrayInputStream("{}\n{}\n".getBytes(StandardCharsets.UTF_8)) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                answersAtEachRead.add(sent.toString().lines().count());
                return super.read(into, offset, 3);
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };
        PrintWriter out = new PrintWriter(new BufferedWriter(sent));
        Main.run(new String[] {"plan", MAZE}, new Console(simulator, out, new PrintWriter(new StringWriter()), false));
        assertThat(answersAtEachRead).containsExactly(0L, 1L, 2L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"observations": {"taste": "food"}, "reward": 5, "done": true} | taste=food is impossible | true
            {"observations": {"place": "center"}} | did you mean "centre"? | false
            {"observations": {"smell": "none"}} | no observation "smell" | false
            {"observations": {"place": [1]}} | "place" holds a list | false
            {"observation": {}} | did you mean "observations"? | false
            {"reward": "much"} | make it a number | false
            {"done": 1} | make it true or false | false
            {"done": tru} | not valid JSON | false
            {} {} | more follows | false
            {"done": true,} | this is not valid JSON (Unexpected character ('}')); check | false
            centre | not valid JSON | false
            """)
    void aBadLineIsAnsweredAndChangesNothing(String line, String cause, boolean impossible) {
        Invocation run = Invocation.withInput(line + "\n" + EPISODE, "plan", MAZE, "--beliefs");
        JsonObject first = JsonText.parseLine(run.out().lines().findFirst().orElseThrow());
        assertThat(run.status()).isEqualTo(2);
        assertThat(first.text("error")).startsWith("standard input, line 1: ").contains(cause);
        assertThat(first.truth("impossible")).isEqualTo(impossible);
        assertThat(run.err()).contains(cause);
        assertThat(run.out())
                .contains("\"food\":{\"left\":0.0,\"right\":1.0}")
                .endsWith(
                        Invocation.withInput(EPISODE, "plan", MAZE, "--beliefs").out());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dsprite | did you mean "dsprites"?
            absent.json | no such file
            - | standard input carries the observations
            dsprites --granularity 3 | use 1, 2, 4 or 8
            tmaze --granularity 2 | dsprites alone
            tmaze --beliefs | applies to an agent file
            tmaze --iterations 0 | use 1 to
            tmaze --episodes 0 | use 1 or more
            tmaze --exploration NaN | use 0 or more
            tmaze --precision 0 | use more than 0
            """)
    void badUsageIsExplained(String arguments, String remedy) {
        Invocation run = Invocation.of(("plan " + arguments).split(" "));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(remedy);
    }
}
