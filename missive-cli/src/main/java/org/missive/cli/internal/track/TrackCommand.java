package org.missive.cli.internal.track;

import java.io.BufferedInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.InputOptions;
import org.missive.cli.internal.common.ReportOption;
import org.missive.cli.internal.common.Status;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.AtomicFile;
import org.missive.data.internal.Frame;
import org.missive.models.internal.series.Scale;
import org.missive.models.internal.series.Warmup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** missive track. */
@Command(
        name = "track",
        sortOptions = false,
        description = "Follow a series and its volatility, and forecast it. Prints CSV, a row for each step.",
        footer = {
            "",
            "Example:",
            "  missive track examples/prices.csv price --smooth --forecast 20 --report prices.html"
        })
public final class TrackCommand implements Callable<Integer> {
    private static final int MOST_FORECASTS = 1_000_000; // steps; more is taken for a slip

    private final Console console;

    @Parameters(index = "0", paramLabel = "DATA", description = InputOptions.DATA)
    Path data = Path.of("-");

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "COLUMN",
            description = "The series, in time order; several for --model kalman.")
    List<String> columns = new ArrayList<>();

    @Mixin
    TrackerOptions model = new TrackerOptions();

    @Option(names = "--smooth", description = "Use the whole series at each step, not only its past.")
    boolean smooth;

    @Option(names = "--forecast", paramLabel = "H", description = "Add H steps after the last.")
    int horizon;

    @Option(names = "--level", paramLabel = "P", description = "The probability of the intervals (default 0.95).")
    double level = 0.95;

    @Option(
            names = "--state",
            paramLabel = "FILE",
            description = "Resume the filter from this file if it exists, and save it there.")
    @Nullable
    Path state;

    @Option(names = "--json", description = "Print the free energy, parameters and forecast as one JSON object.")
    boolean json;

    @Mixin
    ReportOption report = new ReportOption();

    @Mixin
    InputOptions input = new InputOptions();

    public TrackCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        check();
        TrackRun.Request request =
                new TrackRun.Request(columns, smooth, horizon, new TrackOutput(console, json, level), report);
        boolean resuming = state != null && Files.exists(state);
        TrackRun run =
                columns.size() > 1 ? new SeveralSeriesRun(request, model, resuming) : new OneSeriesRun(request, model);
        if (state != null && resuming) {
            run.resume(state);
        }
        BufferedInputStream stream = new BufferedInputStream(console.in());
        if (!smooth && data.toString().equals("-") && LiveSeries.isText(stream)) {
            LiveSeries live = new LiveSeries(console, stream, input, columns);
            double[][] opening = resuming ? live.next() : live.opening();
            if (!resuming) {
                checkObserved(opening, "standard input");
                run.chooseModel(Warmup.of(opening));
                run.start(Warmup.of(opening));
            }
            return filter(run, opening, live::next);
        }
        Frame frame = read(new Console(stream, console.out(), console.err(), /* interactive= */ false));
        double[][] rows = LiveSeries.rows(frame, columns);
        checkRange(frame, rows, run.chooseModel(rows));
        if (!resuming) {
            checkObserved(rows, frame.source());
        }
        if (smooth) {
            return run.smooth(rows, console);
        }
        if (!resuming) {
            run.start(Warmup.of(rows));
        }
        return filter(run, rows, () -> new double[0][]);
    }

    private void check() {
        model.tracker(TrackerOptions.Readings.CONTINUOUS);
        report.check(data, state);
        if (horizon < 0 || horizon > MOST_FORECASTS) {
            throw new BadInputException("--forecast", horizon + " is out of range; use 0 to " + MOST_FORECASTS);
        }
        if (!(level > 0 && level < 1)) {
            throw new BadInputException("--level", level + " is not a probability; use one such as 0.95");
        }
        if (state != null) {
            if (smooth) {
                throw new BadInputException("--state", "only a filter can be resumed; leave out --smooth");
            }
            AtomicFile.checkWritable(state);
        }
    }

    private Frame read(Console from) {
        Frame frame = input.reader(from, data)
                .expecting(columns)
                .only(columns::contains)
                .read();
        frame.notes(columns).forEach(console::warn);
        return frame;
    }

    private void checkRange(Frame frame, double[][] rows, boolean binary) {
        for (int t = 0; t < rows.length; t++) {
            for (int j = 0; j < columns.size(); j++) {
                double value = rows[t][j];
                if (binary ? value < 0 || value > 1 : Math.abs(value) > Scale.LARGEST) {
                    throw new BadInputException(
                            frame.place(t),
                            columns.get(j) + " is " + Words.number(value)
                                    + (binary
                                            ? ", but a binary series lies between 0 and 1; mend it, or use --family gaussian"
                                            : ", which is beyond 1e100; mend it, or change the units"));
                }
            }
        }
    }

    private void checkObserved(double[][] rows, String source) {
        for (int j = 0; j < columns.size(); j++) {
            int column = j;
            if (Stream.of(rows).allMatch(row -> Double.isNaN(row[column]))) {
                throw new BadInputException(source, columns.get(j) + " has no observed value; name another column");
            }
        }
    }

    private int filter(TrackRun run, double[][] opening, Supplier<double[][]> more) {
        for (double[][] batch = opening; batch.length > 0; batch = more.get()) {
            for (double[] row : batch) {
                try {
                    run.next(row);
                } catch (BadInputException refused) {
                    console.warn("a row is taken as missing: " + refused.getMessage());
                    run.next(Vectors.filled(row.length, Double.NaN));
                }
            }
            console.err().flush();
            // This flushes. The state must not get ahead of rows that nobody received.
            if (console.out().checkError()) {
                return Status.DONE;
            }
            if (state != null) {
                run.save(state);
            }
        }
        return run.finish();
    }
}
