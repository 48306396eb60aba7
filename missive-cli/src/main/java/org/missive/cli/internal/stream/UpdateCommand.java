package org.missive.cli.internal.stream;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.InputOptions;
import org.missive.cli.internal.regression.FitOutput;
import org.missive.regression.Fit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** missive update. */
@Command(name = "update", sortOptions = false, description = "Add rows to a saved fit, without the old rows.")
public final class UpdateCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from fit --out, or a stream's state.")
    Path model = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = InputOptions.DATA)
    Path data = Path.of("");

    @Mixin
    FitOutput output = new FitOutput();

    @Mixin
    InputOptions input = new InputOptions();

    public UpdateCommand(Console console) {
        this.console = console;
    }

    @Override
    @SuppressWarnings("try") // the lock is held, not used
    public Integer call() throws IOException {
        output.checkBeside(data);
        output.report.check(model);
        Path out = output.out;
        try (StateLock lock = out != null && Files.exists(out) ? new StateLock(out) : null) {
            Fit before = Fit.load(model);
            Fit fit = before.update(InputOptions.rowsFor(before, input.reader(console, data)));
            if (out == null) {
                console.warn(model + " is unchanged; add --out to save the result");
            }
            return output.show(fit, null, console);
        }
    }
}
