package org.missive.cli.internal.regression;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.CsvOutput;
import org.missive.cli.internal.common.InputOptions;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.data.internal.TableReader;
import org.missive.regression.Fit;
import org.missive.regression.PredictOptions;
import org.missive.regression.Prediction;
import org.missive.regression.internal.posterior.FittedModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** missive predict. */
@Command(
        name = "predict",
        sortOptions = false,
        description = "Print each row of a file with its mean, sd, lower and upper.")
public final class PredictCommand implements Callable<Integer> {
    private static final List<String> RESULTS = List.of("mean", "sd", "lower", "upper");

    private enum Scale {
        RESPONSE,
        LINK
    }

    private enum Interval {
        MEAN,
        OBSERVATION
    }

    private final Console console;

    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from fit --out.")
    Path model = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = InputOptions.DATA)
    Path data = Path.of("");

    @Option(names = "--scale", paramLabel = "SCALE", description = "response (default) or link.")
    String scale = "response";

    @Option(names = "--population", description = "Leave out the group effects.")
    boolean population;

    @Option(names = "--interval", paramLabel = "OF", description = "mean (default), or observation for a new response.")
    String interval = "mean";

    @Option(names = "--level", paramLabel = "P", description = "The interval's probability (default 0.95).")
    double level = 0.95;

    @Option(
            names = "--response",
            paramLabel = "NAME",
            description = "Of a model with several formulas, the one to predict, such as sigma (default: the first).")
    @Nullable
    String response;

    @Mixin
    InputOptions input = new InputOptions();

    public PredictCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        PredictOptions options = options();
        Fit fit = Fit.load(model);
        TableReader reader = input.reader(console, data);
        Frame typed = InputOptions.rowsFor(fit, reader);
        List<Prediction> predictions = fit.predict(typed, options);
        Frame rows = FittedModel.of(fit)
                .fitted()
                .model()
                .schema()
                .narrow(reader)
                .verbatim()
                .read();
        typed.notes(typed.names()).forEach(console::warn);
        write(
                rows,
                predictions,
                !fit.classes().isEmpty() && (response == null || fit.classes().size() == 2));
        note(rows, predictions, prediction -> Double.isNaN(prediction.mean()), "a missing value, so no prediction");
        note(rows, predictions, Prediction::extrapolated, "a predictor beyond the training data, so extrapolated");
        note(rows, predictions, Prediction::newGroup, "a new group, so the population mean and a wider interval");
        return console.finishQuietly(fit);
    }

    private PredictOptions options() {
        PredictOptions options = PredictOptions.defaults().withLevel(level);
        options = Spelling.parse(Scale.class, scale, "--scale") == Scale.LINK ? options.onLinkScale() : options;
        boolean observation = Spelling.parse(Interval.class, interval, "--interval") == Interval.OBSERVATION;
        options = observation ? options.forObservation() : options;
        options = response == null ? options : options.forResponse(response);
        return population ? options.forPopulation() : options;
    }

    private void write(Frame input, List<Prediction> predictions, boolean classified) {
        List<String> results = new ArrayList<>(RESULTS);
        results.addAll(classified ? List.of("class") : List.of());
        CsvOutput csv = new CsvOutput(console.out());
        List<Column.Labels> columns = new ArrayList<>();
        for (String name : input.names()) {
            columns.add(input.column(name, name).labels());
            // The results keep their names, since scripts look for them.
            csv.text(results.contains(name) ? name + ".input" : name);
        }
        results.forEach(csv::text);
        csv.endRow();
        for (int row = 0; row < predictions.size(); row++) {
            for (Column.Labels column : columns) {
                csv.text(column.isMissing(row) ? "NA" : column.levels().get(column.codes()[row]));
            }
            Prediction prediction = predictions.get(row);
            csv.number(prediction.mean());
            csv.number(prediction.sd());
            csv.number(prediction.lower());
            csv.number(prediction.upper());
            if (classified) {
                csv.text(prediction.predictedClass().orElse("NA"));
            }
            csv.endRow();
        }
    }

    private void note(Frame input, List<Prediction> predictions, Predicate<Prediction> test, String what) {
        int[] rows = IntStream.range(0, predictions.size())
                .filter(row -> test.test(predictions.get(row)))
                .toArray();
        if (rows.length > 0) {
            String more = rows.length == 1 ? "" : " and " + Words.count(rows.length - 1, "more row");
            console.warn(input.place(rows[0]) + more + ": " + what);
        }
    }
}
