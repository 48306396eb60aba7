package org.missive.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Missive;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.stream.Snapshot;

class MissiveUpdatesTest {
    private static final List<Row> FIRST = Local.rows(2000, 40, 3);
    private static final List<Row> LATER = Local.rows(3000, 70, 4);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "y ~ s(x) + z + (1 | g), gaussian, 1e-4",
        "n ~ z + (1 | g), negbinomial, 0.02",
        "y ~ x + (1 | p | g); z ~ (1 | p | g), gaussian, 1e-3",
        "y ~ x + (1 | g); sigma ~ z, gaussian, 0.02"
    })
    void equalsTheStreamOnOneMachineAndPassesOverAReplay(String formula, String family, double gap) throws IOException {
        Fit start = Missive.fit(Local.table(FIRST), formula, FitOptions.named(family));
        MissiveUpdates updates = MissiveUpdates.of(MissiveModel.of(start), folder.toString());
        updates.call(Local.frame(LATER, 2), 0L);
        updates.call(Local.frame(LATER, 2), 0L);
        Fit fit = updates.latest(Local.SPARK).fit();

        Fit here = new FittedModel(Snapshot.of(FittedModel.of(start).fitted())
                .plus(Frame.of(Local.table(LATER)), Double.POSITIVE_INFINITY, Workers.SERIAL)
                .fitted());
        assertThat(fit.rowsUsed()).isEqualTo(5000);
        assertThat(Local.gap(fit, here, LATER)).isLessThan(gap);

        updates.call(Local.frame(List.of(), 1), 1L);
        assertThat(Local.gap(updates.latest(Local.SPARK).fit(), fit, LATER)).isLessThan(1e-4);
    }

    @Test
    void aQueryThatFailsAfterWritingCountsItsBatchOnceAndKeepsItsFolder() throws Exception {
        Path input = Files.createDirectory(folder.resolve("input"));
        for (int file = 0; file < 3; file++) {
            Files.write(
                    input.resolve(file + ".csv"),
                    LATER.subList(1000 * file, 1000 * file + 1000).stream()
                            .map(row -> row.mkString(","))
                            .toList());
        }
        MissiveModel start = MissiveModel.of(Missive.fit(Local.table(FIRST), "y ~ s(x) + z"));
        MissiveUpdates updates =
                MissiveUpdates.of(start, folder.resolve("models").toString());

        assertThatThrownBy(() -> run(input, "checkpoint", (rows, batch) -> {
                    updates.call(rows, batch);
                    if (batch == 1) {
                        throw new IOException("before the commit");
                    }
                }))
                .hasMessageContaining("before the commit");
        assertThat(updates.latest(Local.SPARK).fit().rowsUsed()).isEqualTo(4000);
        run(input, "checkpoint", updates);
        assertThat(updates.latest(Local.SPARK).fit().rowsUsed()).isEqualTo(5000);
        assertThat(folder.resolve("models").toFile().list()).hasSize(2);
        assertThatThrownBy(() -> run(input, "another", updates)).hasMessageContaining("belongs to another query");
    }

    private void run(Path input, String checkpoint, VoidFunction2<Dataset<Row>, Long> sink) throws Exception {
        Local.SPARK
                .readStream()
                .schema(Local.SCHEMA)
                .option("maxFilesPerTrigger", 1)
                .csv(input.toString())
                .writeStream()
                .option("checkpointLocation", folder.resolve(checkpoint).toString())
                .trigger(Trigger.AvailableNow())
                .foreachBatch(sink)
                .start()
                .awaitTermination();
    }
}
