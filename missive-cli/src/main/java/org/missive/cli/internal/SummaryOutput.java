package org.missive.cli.internal;

import org.missive.regression.Fit;
import picocli.CommandLine.Option;

/** The options that say how a summary is shown. */
final class SummaryOutput {
    @Option(names = "--json", description = "Print one JSON object instead of text.")
    boolean json;

    /** Prints a summary, and returns the exit status. */
    int print(Fit fit, Console console) {
        console.out().print(json ? fit.toJson() : fit.summary());
        console.out().flush();
        return console.finish(fit);
    }
}
