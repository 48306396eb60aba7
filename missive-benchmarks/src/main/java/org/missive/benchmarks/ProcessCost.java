package org.missive.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.missive.core.internal.util.TextTable;

/** The wall time and peak memory of a fresh process, as GNU time reports them. */
record ProcessCost(double seconds, double megabytes) {
    /** The quickest of some runs. */
    static ProcessCost of(List<String> command, int runs, Map<String, String> environment)
            throws IOException, InterruptedException {
        Path log = Files.createTempFile("missive", ".time");
        try {
            List<String> timed = new ArrayList<>(List.of("time", "-f", "%e %M", "-o", log.toString()));
            timed.addAll(command);
            ProcessBuilder builder = new ProcessBuilder(timed)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.INHERIT);
            builder.environment().putAll(environment);
            ProcessCost best = new ProcessCost(Double.POSITIVE_INFINITY, 0);
            for (int run = 0; run < runs; run++) {
                if (builder.start().waitFor() != 0) {
                    throw new IOException("this failed: " + String.join(" ", command));
                }
                String[] words = Files.readString(log).strip().split(" ", -1);
                ProcessCost cost = new ProcessCost(Double.parseDouble(words[0]), Double.parseDouble(words[1]) / 1024);
                best = cost.seconds < best.seconds ? cost : best;
            }
            return best;
        } finally {
            Files.delete(log);
        }
    }

    String time() {
        return TextTable.fixed(seconds, 2);
    }

    String memory() {
        return TextTable.fixed(megabytes, 0);
    }
}
