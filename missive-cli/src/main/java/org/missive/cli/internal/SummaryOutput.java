package org.missive.cli.internal;

import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Frame;
import org.missive.regression.Fit;
import picocli.CommandLine.Option;

/** The options that say how a summary is shown. */
final class SummaryOutput {
    @Option(names = "--json", description = "Print one JSON object instead of text.")
    boolean json;

    /** Prints a summary. The training rows are null when the fit comes from a file. */
    int print(Fit fit, @Nullable Frame rows, Console console) {
        console.out().print(json ? fit.toJson() : fit.summary());
        console.out().flush();
        return console.finish(fit);
    }
}
