package org.missive.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.TextTable;

/**
 * Whole processes, from CSV file to summary, beside mgcv's bam and lme4. It needs R with mgcv, lme4 and data.table, and
 * GNU time. Arguments choose among gam, gam-logit, lmm, glmm, gamm and crossed, which is lme4's InstEval.
 */
public final class Peers {
    private static final String CROSSED = "y ~ service + (1 | s) + (1 | d) + (1 | dept)";

    private Peers() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> names = arguments.length > 0
                ? List.of(arguments)
                : List.of("gam", "gam-logit", "lmm", "glmm", "crossed", "gamm");
        TextTable table = new TextTable("", "R s", "R MB", "Missive s", "Missive MB", "ratio");
        double logRatios = 0;
        Path file = Files.createTempFile("missive", ".csv");
        try {
            for (String name : names) {
                List<String> command;
                String call;
                if (name.equals("crossed")) {
                    inR(
                            "data.table::fwrite(lme4::InstEval[c('y', 'service', 's', 'd', 'dept')], commandArgs(TRUE))",
                            file);
                    command = List.of("./missive", "fit", file.toString(), CROSSED, "--json");
                    call = "lme4::lmer(" + CROSSED + ", d, control = lme4::lmerControl(calc.derivs = FALSE))";
                } else {
                    Workloads workload = Spelling.parse(Workloads.class, name, "the workload");
                    workload.write(file, 1);
                    command = workload.command(file);
                    call = workload.peer();
                }
                ProcessCost peer = inR(
                        "d <- data.table::fread(commandArgs(TRUE), stringsAsFactors = TRUE, data.table = FALSE); print("
                                + call + ")",
                        file);
                ProcessCost own = ProcessCost.of(command, 3, Map.of());
                double ratio = peer.seconds() / own.seconds();
                table.add(name, peer.time(), peer.memory(), own.time(), own.memory(), TextTable.fixed(ratio, 1));
                logRatios += Math.log(ratio);
            }
        } finally {
            Files.delete(file);
        }
        System.out.println(table + "geometric mean " + TextTable.fixed(Math.exp(logRatios / names.size()), 1));
    }

    private static ProcessCost inR(String code, Path file) throws IOException, InterruptedException {
        return ProcessCost.of(List.of("Rscript", "-e", code, file.toString()), 1, Map.of());
    }
}
