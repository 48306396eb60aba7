package org.missive.cli.internal.regression;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.OutputFile;
import org.missive.regression.Fit;
import picocli.CommandLine.Option;

/** The options of a command that makes a fit, which say where it is saved and how it is shown. */
public final class FitOutput extends SummaryOutput {
    @Option(names = "--out", paramLabel = "MODEL", description = "Save the model to this file.")
    @Nullable
    public Path out;

    /** Refuses a place that cannot be written, or that is the data's. */
    public void checkBeside(Path data) {
        OutputFile.check("--out", out, data);
        report.check(data, out);
    }

    @Override
    void keep(Fit fit) {
        if (out != null) {
            fit.save(out);
        }
    }
}
