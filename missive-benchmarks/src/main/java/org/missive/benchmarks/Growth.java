package org.missive.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.TextTable;

/** How whole processes grow with ten times the rows, or the rows and groups, in a heap of 2 GB. It needs GNU time. */
public final class Growth {
    private Growth() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        TextTable table = new TextTable("", "rows", "groups", "s", "MB");
        Path file = Files.createTempFile("missive", ".csv");
        try {
            for (Workloads workload :
                    List.of(Workloads.GAM_LOGIT, Workloads.GLMM, Workloads.LMM, Workloads.LARGE_CROSSED)) {
                double[] factors = switch (workload) {
                    case LMM -> new double[] {0.3, 3};
                    case LARGE_CROSSED -> new double[] {1};
                    default -> new double[] {1, 10};
                };
                for (double factor : factors) {
                    workload.write(file, factor);
                    ProcessCost cost = ProcessCost.of(workload.command(file), 1, Map.of("MISSIVE_OPTS", "-Xmx2g"));
                    table.add(
                            Spelling.of(workload),
                            Long.toString(Math.round(factor * workload.rows)),
                            Long.toString(Math.round(factor * workload.groups)),
                            cost.time(),
                            cost.memory());
                }
            }
        } finally {
            Files.delete(file);
        }
        System.out.print(table);
    }
}
