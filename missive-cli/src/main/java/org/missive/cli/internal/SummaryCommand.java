package org.missive.cli.internal;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.missive.regression.Fit;
import org.missive.report.internal.regression.RegressionPage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** missive summary. */
@Command(name = "summary", description = "Print the summary of a saved model.")
final class SummaryCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "MODEL", description = "A file from fit --out.")
    Path model = Path.of("");

    @Mixin
    SummaryOutput output = new SummaryOutput();

    @Mixin
    ReportOption report = new ReportOption();

    SummaryCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        report.check(model);
        Fit fit = Fit.load(model);
        int status = output.print(fit, console);
        report.write(() -> RegressionPage.of(fit, null));
        return status;
    }
}
