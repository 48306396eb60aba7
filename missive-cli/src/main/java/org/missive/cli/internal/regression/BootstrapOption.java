package org.missive.cli.internal.regression;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.CsvOutput;
import org.missive.cli.internal.common.OutputFile;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.internal.util.Words;
import org.missive.data.Table;
import org.missive.data.internal.AtomicFile;
import org.missive.data.internal.Frame;
import org.missive.regression.Bootstrap;
import org.missive.regression.Fit;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import picocli.CommandLine.Option;

/** The options of fit that ask for a cluster bootstrap. */
final class BootstrapOption {

    @Option(
            names = "--bootstrap",
            paramLabel = "FILE.csv",
            description = "Write bootstrap intervals of parameters and curves.")
    @Nullable
    Path file;

    @Option(
            names = "--cluster",
            paramLabel = "COL",
            description = "For --bootstrap: resample this column's groups, not rows.")
    @Nullable
    String cluster;

    @Option(
            names = "--resamples",
            paramLabel = "N",
            description = "For --bootstrap: the number of refits (default 400).")
    @Nullable
    Integer resamples;

    /** Refuses what cannot work before any fitting starts. */
    void check(@Nullable Path... others) {
        if (file == null && (cluster != null || resamples != null)) {
            throw new BadInputException(
                    cluster != null ? "--cluster" : "--resamples", "it needs --bootstrap FILE.csv; add that");
        }
        OutputFile.check("--bootstrap", file, others);
    }

    /** A formula that also names the cluster's column, so that it is read. */
    Formula reading(Formula formula) {
        return cluster == null
                ? formula
                : new Formula(
                        formula.response(),
                        Expression.Operation.of(formula.right(), "+", new Expression.Name(cluster)));
    }

    void write(Frame rows, long seed, Function<Table, Fit> fitter, Console console) {
        if (file == null) {
            return;
        }
        Bootstrap bootstrap = Bootstrap.of(rows, cluster, resamples == null ? 400 : resamples, seed, fitter);
        StringWriter text = new StringWriter();
        CsvOutput csv = new CsvOutput(new PrintWriter(text));
        List.of("name", "x", "estimate", "sd", "lower", "upper").forEach(csv::text);
        csv.endRow();
        for (Bootstrap.Quantity quantity : bootstrap.quantities()) {
            Marginal spread = quantity.resampled();
            csv.text(quantity.name());
            DoubleStream.of(
                            quantity.x(),
                            quantity.estimate(),
                            spread.sd(),
                            spread.quantile(0.025),
                            spread.quantile(0.975))
                    .forEach(csv::number);
            csv.endRow();
        }
        AtomicFile.write(file, stream -> stream.write(text.toString().getBytes(StandardCharsets.UTF_8)));
        if (bootstrap.failures() > 0) {
            console.err()
                    .print("warning: the bootstrap left out " + Words.count(bootstrap.failures(), "resample")
                            + " whose fit failed\n");
        }
    }
}
