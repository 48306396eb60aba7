package org.missive.cli.internal.regression;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.missive.cli.internal.common.Console;
import org.missive.regression.Fit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** missive summary. */
@Command(name = "summary", description = "Print the summary of a saved model.")
public final class SummaryCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "MODEL", description = "A file from fit --out.")
    Path model = Path.of("");

    @Mixin
    SummaryOutput output = new SummaryOutput();

    public SummaryCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        output.report.check(model);
        return output.show(Fit.load(model), null, console);
    }
}
