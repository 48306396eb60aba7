package org.missive.cli.internal.regression;

import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.ReportOption;
import org.missive.data.internal.Frame;
import org.missive.regression.Fit;
import org.missive.report.internal.regression.RegressionPage;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how a fit is shown. */
public class SummaryOutput {
    @Option(names = "--json", description = "Print one JSON object instead of text.")
    boolean json;

    @Mixin
    public ReportOption report = new ReportOption();

    /** Prints the summary and writes any report, with the rows if they are at hand. Returns the exit status. */
    public final int show(Fit fit, @Nullable Frame rows, Console console) {
        console.out().print(json ? fit.toJson() : fit.summary());
        console.out().flush();
        int status = console.finish(fit);
        keep(fit);
        report.write(() -> RegressionPage.of(fit, rows));
        return status;
    }

    /** Saves the fit, if the command does: after the summary and before the report, either of which may fail. */
    void keep(Fit fit) {}
}
