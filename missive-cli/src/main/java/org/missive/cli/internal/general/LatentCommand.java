package org.missive.cli.internal.general;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.InputOptions;
import org.missive.cli.internal.common.OutputFile;
import org.missive.cli.internal.common.ProgressBar;
import org.missive.cli.internal.common.ReportOption;
import org.missive.cli.internal.common.Status;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.data.internal.json.Json;
import org.missive.models.general.InferOptions;
import org.missive.models.latent.HiddenMarkov;
import org.missive.models.latent.LatentModel;
import org.missive.models.latent.Picture;
import org.missive.models.latent.Samples;
import org.missive.report.internal.general.LatentReport;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What missive mixture, pca, ica and hmm share: reading rows, fitting or opening a model, and showing it. */
abstract class LatentCommand implements Callable<Integer> {
    private final Console console;

    @CommandLine.Parameters(
            index = "0",
            paramLabel = "DATA",
            description = "A table, - for standard input, or with --blocks an image.")
    Path data = Path.of("");

    @Option(
            names = "--columns",
            paramLabel = "COL",
            split = ",",
            description = "The columns to model (default: all that hold numbers).")
    List<String> columns = new ArrayList<>();

    @Option(
            names = "--blocks",
            paramLabel = "N",
            description = "DATA is a PNG or TIFF image, and each N by N block is a row.")
    @Nullable
    Integer blocks;

    @Option(names = "--out", paramLabel = "MODEL", description = "Save the model.")
    @Nullable
    Path out;

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            description = "Apply a saved model to DATA instead of fitting. Implies --rows.")
    @Nullable
    Path saved;

    @Option(names = "--rows", description = "Print each row's results as CSV instead of the summary.")
    boolean rows;

    @Option(names = "--json", description = "Print the summary as one JSON object.")
    boolean json;

    @Mixin
    SweepOptions sweeps = new SweepOptions();

    @Mixin
    ReportOption report = new ReportOption();

    @Mixin
    InputOptions input = new InputOptions();

    LatentCommand(Console console) {
        this.console = console;
    }

    /** Takes the table that the samples came from, or null for an image. */
    abstract LatentModel fit(Samples samples, @Nullable Frame table, InferOptions options);

    /** Whether a new model is to take its one column as symbols. */
    boolean symbolic(Frame table) {
        return false;
    }

    /** The options whose upper limit a new model has used to the full. */
    List<String> limitsReached(LatentModel model) {
        return List.of();
    }

    /** A column that is not to be modelled by default. */
    @Nullable
    String reserved() {
        return null;
    }

    @Override
    public Integer call() {
        checkOptions();
        LatentModel model = saved == null ? null : LatentModel.load(saved);
        Frame table = blocks == null ? input.read(console, data) : null;
        Samples samples = table == null ? blocks(Objects.requireNonNull(blocks), model) : samples(table, model);
        if (model == null) {
            try (ProgressBar bar = new ProgressBar(console)) {
                model = fit(samples, table, sweeps.options().withProgress(bar));
            }
            limitsReached(model)
                    .forEach(option ->
                            console.warn("the fit uses all that " + option + " allows; the data may support more"));
        }
        if (out != null) {
            model.save(out);
        }
        return show(model, samples);
    }

    private void checkOptions() {
        report.check(data, out, saved);
        if (json && rows) {
            throw new BadInputException("--json", "it is for the summary, and --rows prints CSV; choose one");
        }
        if (!columns.isEmpty() && (blocks != null || saved != null)) {
            throw new BadInputException(
                    "--columns",
                    (saved != null ? "a saved model has its own columns" : "an image has no named columns")
                            + "; leave it out");
        }
        if (reserved() != null && columns.contains(reserved())) {
            throw new BadInputException(
                    "--columns", Words.quoted(String.valueOf(reserved())) + " holds the classes; leave it out");
        }
        if (blocks == null && data.toString().matches("(?i).*\\.(png|tiff?|jpe?g|gif|bmp)")) {
            throw new BadInputException(
                    data.toString(), "this is an image; give the side of its blocks, as in --blocks 8");
        }
        OutputFile.check("--out", out, data);
    }

    private Samples blocks(int side, @Nullable LatentModel model) {
        if (model != null && model.training().columns().size() != (long) side * side) {
            throw new BadInputException(
                    "--blocks",
                    "the model was fitted to "
                            + Words.count(model.training().columns().size(), "column") + ", not to blocks of " + side
                            + " by " + side + "; give the side that it was fitted with");
        }
        if (data.toString().equals("-")) {
            throw new BadInputException("--blocks", "an image cannot come from standard input; name its file");
        }
        return Samples.ofBlocks(Picture.read(data), side);
    }

    private Samples samples(Frame table, @Nullable LatentModel model) {
        List<String> names = model != null ? model.training().columns() : columns;
        if (model == null
                ? symbolic(table)
                : model instanceof HiddenMarkov chain && !chain.symbols().isEmpty()) {
            List<String> given = names.isEmpty() ? table.names() : names;
            if (given.size() != 1) {
                throw new BadInputException("--columns", "symbols come from one column; name it");
            }
            return Samples.ofSymbols(table, given.get(0));
        }
        if (names.isEmpty()) {
            List<String> all = table.names().stream()
                    .filter(name -> !name.equals(reserved()))
                    .toList();
            List<String> numeric = all.stream()
                    .filter(name -> table.settled(name, "the model") instanceof Column.Numbers)
                    .toList();
            if (numeric.size() < all.size()) {
                console.warn("columns that do not hold numbers are left out: "
                        + Words.list(all.stream()
                                .filter(name -> !numeric.contains(name))
                                .toList()));
            }
            return Samples.of(table, numeric);
        }
        return Samples.of(table, names);
    }

    private int show(LatentModel model, Samples samples) {
        boolean byRow = rows || (saved != null && !json);
        Map<String, double[]> results = byRow || report.wanted() ? model.apply(samples) : Map.of();
        List<String> warnings = LatentOutput.warnings(model);
        if (byRow) {
            LatentOutput.rows(model, results, samples.rows(), console.out());
        } else {
            console.out().print(json ? Json.text(LatentOutput.json(model)) : LatentOutput.text(model));
        }
        console.out().flush();
        warnings.forEach(console::warn);
        report.write(() -> LatentReport.of(model, samples, blocks == null ? 0 : blocks, results, warnings));
        return warnings.isEmpty() ? Status.DONE : Status.NOT_CONVERGED;
    }
}
