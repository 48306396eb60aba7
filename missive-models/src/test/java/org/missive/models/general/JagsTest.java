package org.missive.models.general;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The example models against long runs of JAGS, whose results are pinned in jags.txt. */
class JagsTest {
    private static final Path EXAMPLES = Path.of("../examples/bugs");

    private static Posterior infer(String name, InferOptions options) {
        return BugsModel.read(EXAMPLES.resolve(name + ".bug"))
                .infer(BugsData.read(EXAMPLES.resolve(name + ".json")), options);
    }

    @ParameterizedTest
    @ValueSource(strings = {"growth", "rates", "logistic", "variances", "mixture", "change"})
    void meansAreWithinAQuarterOfAStandardDeviation(String name) throws IOException {
        Posterior posterior = infer(name, InferOptions.defaults());
        assertThat(posterior.outcome().converged()).isTrue();
        List<String> lines =
                Files.readAllLines(Path.of("src/test/resources/org/missive/models/general/jags.txt")).stream()
                        .filter(line -> line.startsWith(name + " "))
                        .toList();
        assertThat(lines).hasSizeGreaterThan(3);
        for (String line : lines) {
            String[] fields = line.split(" ");
            String[] cell = fields[1].split("[\\[,\\]]");
            double mean = Infer.mean(
                    posterior,
                    cell[0],
                    Arrays.stream(cell).skip(1).mapToInt(Integer::parseInt).toArray());
            assertThat(mean)
                    .as(line)
                    .isCloseTo(Double.parseDouble(fields[2]), within(0.25 * Double.parseDouble(fields[3])));
        }
    }

    @Test
    void theThreadCountChangesNothing() {
        assertThat(infer("change", InferOptions.defaults().withThreads(3)).summary())
                .isEqualTo(
                        infer("change", InferOptions.defaults().withThreads(1)).summary());
    }

    @Test
    void aRunThatIsCutShortSaysSo() {
        Posterior posterior =
                infer("growth", InferOptions.defaults().withMostSweeps(2).withDraws(10));
        assertThat(posterior.outcome().converged()).isFalse();
        assertThat(posterior.summary()).contains("NOT CONVERGED");
    }
}
