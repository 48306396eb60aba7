package org.missive.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.TextTable;
import org.missive.regression.Missive;
import org.missive.regression.OnlineFit;
import org.missive.regression.PredictOptions;
import org.missive.regression.StreamOptions;

/**
 * A stream on the Gaussian model with four smooths: the command's rows a second and peak memory, with a refresh every
 * 1,000 rows, and the library's time for a refresh after every row. The runs that test memory have a heap of 40 MB,
 * which the longer would overflow if it kept half a byte for each row. The argument is that run's millions of rows.
 */
public final class Streams {
    private static final int SINGLE_ROWS = 5000;
    private static final String SMALL_HEAP = "-Xms40m -Xmx40m -XX:OldSize=24m";

    private Streams() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("missive");
        Path data = folder.resolve("rows.csv");
        Workloads.GAM.write(data, 1);
        TextTable table = new TextTable("heap", "million rows", "s", "rows/s", "MB in all");
        run(data, 5, /* small= */ false, table);
        run(data, 5, /* small= */ true, table);
        run(data, arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100, /* small= */ true, table);
        System.out.println(table + "a refresh after every row: " + TextTable.fixed(millisPerRefresh(data), 2) + " ms");
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    private static void run(Path data, int millions, boolean small, TextTable table)
            throws IOException, InterruptedException {
        String script = "{ head -1 \"$1\"; for i in $(seq $2); do tail -n +2 \"$1\"; done; }"
                + " | ./missive stream \"$3\" --every 1000 --state \"$1.$$.json\"";
        ProcessCost cost = ProcessCost.of(
                List.of(
                        "bash",
                        "-c",
                        script,
                        "bash",
                        data.toString(),
                        Integer.toString(millions),
                        Workloads.GAM.formula),
                1,
                small ? Map.of("MISSIVE_OPTS", SMALL_HEAP) : Map.of());
        table.add(
                small ? "40 MB" : "default",
                Integer.toString(millions),
                cost.time(),
                TextTable.fixed(1e6 * millions / cost.seconds(), 0),
                cost.memory());
    }

    /** Each refresh is followed by a prediction with its interval, so that it has to be complete. */
    private static double millisPerRefresh(Path data) {
        OnlineFit online = OnlineFit.resume(Missive.fit(data, Workloads.GAM.formula), StreamOptions.defaults());
        Randomness random = new Randomness(1);
        long start = 0;
        for (int row = -SINGLE_ROWS; row < SINGLE_ROWS; row++) {
            start = row == 0 ? System.nanoTime() : start;
            Map<String, Double> values = Map.of(
                    "y",
                    random.normal(),
                    "z",
                    random.normal(),
                    "x1",
                    random.uniform(),
                    "x2",
                    random.uniform(),
                    "x3",
                    random.uniform(),
                    "x4",
                    random.uniform());
            online.add(values);
            if (!(online.predict(values, PredictOptions.defaults()).sd() > 0)) {
                throw new IllegalStateException("a prediction has no spread");
            }
        }
        return (System.nanoTime() - start) / 1e6 / SINGLE_ROWS;
    }
}
