package org.missive.cli.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.missive.cli.internal.Invocation;
import org.missive.report.internal.page.Page;

class StreamCommandTest {
    @TempDir
    Path folder;

    private static String input(int rows) {
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("y,x,f,g\n");
        for (int row = 1; row <= rows; row++) {
            double x = random.nextDouble();
            String line = (2 * x + random.nextGaussian()) + "," + x + ","
                    + (row == 250 ? "c" : row % 2 == 0 ? "a" : "b") + ",g" + row / 10;
            csv.append(row % 150 == 0 ? "oops," + row : line).append('\n');
        }
        return csv.toString();
    }

    private Invocation stream(String input, String state, String... more) {
        List<String> words = new ArrayList<>(
                List.of("stream", "y ~ x + f + (1 | g)", "--warmup", "100", "--every", "20", "--state"));
        words.add(folder.resolve(state).toString());
        words.addAll(List.of(more));
        return Invocation.withInput(input, words.toArray(String[]::new));
    }

    @Test
    void aRestartOnTheSameInputLosesAndRepeatsNothing() throws IOException {
        Invocation whole = stream(input(500), "whole.json");
        assertThat(whole.out()).contains("496 used, 4 dropped", "g (51 groups)");
        assertThat(whole.err()).contains("row 150 is set aside", "row 250 is set aside", "new level");
        stream(input(300), "twice.json");
        assertThat(stream(input(500), "twice.json").out()).isEqualTo(whole.out());
        assertThat(stream(input(500), "twice.json").out()).isEqualTo(whole.out());
        assertThat(Files.readString(folder.resolve("twice.json.set-aside.csv")))
                .isEqualTo(Files.readString(folder.resolve("whole.json.set-aside.csv")))
                .contains("oops,450")
                .hasLineCount(5);
    }

    @Test
    void anotherInputMustBeDeclared() {
        stream(input(140), "state.json");
        Invocation other = stream("y,x,f,g\n1,0.5,a,new\n", "state.json");
        assertThat(other.status()).isEqualTo(2);
        assertThat(other.err()).contains("140 rows", "--new-input");
        assertThat(stream("y,x,f,g\n1,0.5,a,new\n", "state.json", "--new-input").out())
                .contains("141");
        assertThat(stream(input(140), "state.json", "--family", "student").err())
                .contains("name another state file");
    }

    @Test
    @SuppressWarnings("try")
    void aSecondWriterIsRefused() throws IOException {
        stream(input(140), "state.json");
        String state = folder.resolve("state.json").toString();
        try (StateLock first = new StateLock(Path.of(state))) {
            assertThat(stream(input(200), "state.json").err()).contains("another process is writing it");
            assertThat(Invocation.withInput(input(9), "update", state, "-", "--out", state)
                            .status())
                    .isEqualTo(2);
        }
        assertThat(Invocation.withInput(input(9), "update", state, "-", "--out", state)
                        .out())
                .contains("149");
    }

    @Test
    void theLivePageIsReadOnly() throws IOException, InterruptedException {
        try (LiveServer server = new LiveServer(0, () -> new Page("Regression", "y ~ x"))) {
            HttpClient client =
                    HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
            HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.address() + "content"));
            assertThat(client.send(request.build(), HttpResponse.BodyHandlers.ofString())
                            .body())
                    .contains("y ~ x");
            assertThat(client.send(request.DELETE().build(), HttpResponse.BodyHandlers.discarding())
                            .statusCode())
                    .isEqualTo(405);
        }
    }
}
