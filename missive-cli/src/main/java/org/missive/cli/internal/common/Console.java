package org.missive.cli.internal.common;

import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.missive.data.internal.Source;
import org.missive.regression.Fit;

/**
 * The streams of one run of the command line.
 *
 * @param interactive whether standard error is a terminal, on which a progress bar may be drawn
 */
public record Console(InputStream in, PrintWriter out, PrintWriter err, boolean interactive) {
    /** A data file, or standard input for "-". */
    public Source source(Path data) {
        return data.toString().equals("-") ? Source.of("standard input", in) : Source.of(data);
    }

    public void warn(String message) {
        err.print("warning: " + message + "\n");
    }

    /** Prints a fit's warnings, and returns the exit status of a command that used it. */
    public int finish(Fit fit) {
        fit.warnings().forEach(this::warn);
        return status(fit);
    }

    /** The exit status of a command that used a fit, with a warning if it did not converge. */
    public int finishQuietly(Fit fit) {
        return fit.outcome().converged() ? Status.DONE : finish(fit);
    }

    private static int status(Fit fit) {
        return fit.outcome().converged() ? Status.DONE : Status.NOT_CONVERGED;
    }
}
