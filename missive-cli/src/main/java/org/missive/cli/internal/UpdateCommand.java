package org.missive.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.regression.Fit;
import org.missive.report.internal.regression.RegressionPage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** missive update. */
@Command(name = "update", sortOptions = false, description = "Add rows to a saved fit, without the old rows.")
final class UpdateCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from fit --out, or a stream's state.")
    Path model = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = InputOptions.DATA)
    Path data = Path.of("");

    @Option(
            names = "--out",
            paramLabel = "MODEL",
            description = "Save the result to this file, which may be MODEL itself.")
    @Nullable
    Path out;

    @Mixin
    SummaryOutput output = new SummaryOutput();

    @Mixin
    ReportOption report = new ReportOption();

    @Mixin
    InputOptions input = new InputOptions();

    UpdateCommand(Console console) {
        this.console = console;
    }

    @Override
    @SuppressWarnings("try") // the lock is held, not used
    public Integer call() throws IOException {
        report.check(model, data, out);
        if (out != null && Files.exists(out) && Files.exists(data) && Files.isSameFile(out, data)) {
            throw new BadInputException("--out", "it would overwrite the data; name another file");
        }
        try (StateLock lock = out != null && Files.exists(out) ? new StateLock(out) : null) {
            Fit before = Fit.load(model);
            Fit fit = before.update(InputOptions.rowsFor(before, input.reader(console, data)));
            if (out != null) {
                fit.save(out);
            } else {
                console.warn(model + " is unchanged; add --out to save the result");
            }
            int status = output.print(fit, console);
            report.write(() -> RegressionPage.of(fit, null));
            return status;
        }
    }
}
