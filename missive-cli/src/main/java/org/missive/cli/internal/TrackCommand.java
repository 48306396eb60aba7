package org.missive.cli.internal;

import java.io.BufferedInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.AtomicFile;
import org.missive.data.internal.Frame;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.dynamics.Filter;
import org.missive.models.dynamics.StatePath;
import org.missive.models.dynamics.StateSpace;
import org.missive.models.dynamics.Step;
import org.missive.models.dynamics.Track;
import org.missive.models.dynamics.Tracker;
import org.missive.models.dynamics.VectorBelief;
import org.missive.report.internal.dynamics.TrackReport;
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
final class TrackCommand implements Callable<Integer> {
    private static final int MOST_FORECASTS = 1_000_000;
    private static final double LARGEST = 1e100;

    private final Console console;

    /** What the report will show; nothing is kept without one. */
    private final List<Step> shown = new ArrayList<>();

    private final DoubleStream.Builder shownValues = DoubleStream.builder();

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

    TrackCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        check();
        TrackOutput output = new TrackOutput(console, json, level);
        if (columns.size() > 1) {
            return several(output);
        }
        Filter resumed = resume();
        String column = columns.get(0);
        BufferedInputStream stream = new BufferedInputStream(console.in());
        if (!smooth && data.toString().equals("-") && LiveSeries.isText(stream)) {
            LiveSeries live = new LiveSeries(console, stream, input, column);
            double[] opening = resumed == null ? live.opening() : live.next();
            double[] warmup = Tracker.warmup(opening);
            Filter filter = resumed != null
                    ? resumed
                    : model.tracker(TrackerOptions.looksBinary(warmup)).start(warmup);
            return filter(filter, opening, live::next, output);
        }
        Frame frame = read(new Console(stream, console.out(), console.err(), false));
        double[] values = frame.numbers(column, "COLUMN");
        Tracker tracker = resumed != null ? resumed.tracker() : model.tracker(TrackerOptions.looksBinary(values));
        checkValues(frame, column, tracker.isBinary(), resumed != null);
        if (!smooth) {
            return filter(
                    resumed != null ? resumed : tracker.start(Tracker.warmup(values)),
                    values,
                    () -> new double[0],
                    output);
        }
        Track track;
        try (ProgressBar bar = new ProgressBar(console)) {
            track = tracker.smooth(values, bar);
        }
        for (int t = 0; t < values.length; t++) {
            emit(t + 1L, values[t], track.steps().get(t), tracker, output);
        }
        return finish(0, values.length, tracker, track, output);
    }

    private void check() {
        model.tracker(false);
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

    private @Nullable Filter resume() {
        if (state == null || !Files.exists(state)) {
            return null;
        }
        Filter filter = Filter.read(state);
        if ((model.model != null || model.refined())
                && !model.tracker(filter.tracker().isBinary()).equals(filter.tracker())) {
            throw new BadInputException(
                    state.toString(),
                    "it holds another model (" + filter.tracker()
                            + ") or other settings; leave out the model's options, or name a new file");
        }
        return filter;
    }

    private Frame read(Console from) {
        Frame frame = input.reader(from, data)
                .expecting(columns)
                .only(columns::contains)
                .read();
        frame.notes(columns).forEach(console::warn);
        return frame;
    }

    private static void checkValues(Frame frame, String column, boolean binary, boolean mayBeEmpty) {
        double[] values = frame.numbers(column, "COLUMN");
        for (int t = 0; t < values.length; t++) {
            if (binary ? values[t] < 0 || values[t] > 1 : Math.abs(values[t]) > LARGEST) {
                throw new BadInputException(
                        frame.place(t),
                        column + " is " + Words.number(values[t])
                                + (binary
                                        ? ", but a binary series lies between 0 and 1; mend it, or use --family gaussian"
                                        : ", which is beyond 1e100; mend it, or change the units"));
            }
        }
        if (!mayBeEmpty && Arrays.stream(values).allMatch(Double::isNaN)) {
            throw new BadInputException(frame.source(), column + " has no observed value; name another column");
        }
    }

    private int filter(Filter filter, double[] opening, Supplier<double[]> more, TrackOutput output) {
        long before = filter.steps();
        for (double[] batch = opening; batch.length > 0; batch = more.get()) {
            for (double value : batch) {
                Step step;
                try {
                    step = filter.next(value);
                } catch (BadInputException refused) {
                    console.warn("a value is taken as missing: " + refused.getMessage());
                    step = filter.next(Double.NaN);
                }
                emit(filter.steps(), value, step, filter.tracker(), output);
            }
            console.err().flush();
            // This flushes. The state must not get ahead of rows that nobody received.
            if (console.out().checkError()) {
                return Main.DONE;
            }
            if (state != null) {
                filter.save(state);
            }
        }
        return finish(before, filter.steps(), filter.tracker(), filter.summary(), output);
    }

    private void emit(long number, double value, Step step, Tracker tracker, TrackOutput output) {
        output.step(number, value, step, tracker, false);
        if (report.wanted()) {
            shown.add(step);
            shownValues.add(value);
        }
    }

    private int finish(long before, long end, Tracker tracker, Track track, TrackOutput output) {
        List<Step> ahead = track.forecast(horizon);
        for (int t = 0; t < horizon; t++) {
            output.step(end + t + 1, Double.NaN, ahead.get(t), tracker, true);
        }
        shown.addAll(ahead);
        report.write(() -> new TrackReport(before + 1, shownValues.build().toArray(), shown)
                .page(columns.get(0), method(), tracker, track, TrackOutput.warnings(track.outcome())));
        JsonObject head = head(tracker.toString())
                .put("family", tracker.isBinary() ? "binomial" : "gaussian")
                .put("steps", end);
        return output.finish(head, track.freeEnergy(), track.outcome(), () -> output.parameters(track));
    }

    private int several(TrackOutput output) {
        if (model.kind() != TrackerOptions.Kind.KALMAN
                || model.refined()
                || state != null
                || Set.copyOf(columns).size() < columns.size()) {
            throw new BadInputException(
                    "COLUMN",
                    "several columns must differ, and need --model kalman with no other model option or --state; put a name with spaces in quotes");
        }
        Frame frame = read(console);
        columns.forEach(column -> checkValues(frame, column, false, false));
        List<double[]> series =
                columns.stream().map(column -> frame.numbers(column, "COLUMN")).toList();
        double[][] rows = new double[frame.rows()][];
        Arrays.setAll(
                rows, t -> series.stream().mapToDouble(values -> values[t]).toArray());
        StateSpace space = StateSpace.localLevels(columns.size());
        StatePath path = smooth ? space.smooth(rows) : space.filter(rows);
        List<VectorBelief> beliefs = Stream.concat(path.states().stream(), path.forecast(horizon).stream())
                .toList();
        for (int t = 0; t < beliefs.size(); t++) {
            boolean ahead = t >= rows.length;
            output.levels(
                    t + 1L,
                    columns,
                    ahead ? Vectors.filled(columns.size(), Double.NaN) : rows[t],
                    beliefs.get(t),
                    ahead);
        }
        report.write(() ->
                TrackReport.levels(columns, rows, beliefs, path.freeEnergy(), TrackOutput.warnings(path.outcome())));
        JsonObject noises = new JsonObject()
                .put("stateNoise", List.of(path.model().stateNoise().orElseThrow()))
                .put("observationNoise", List.of(path.model().observationNoise().orElseThrow()));
        return output.finish(
                head("correlated local levels").put("steps", rows.length),
                path.freeEnergy(),
                path.outcome(),
                () -> noises);
    }

    private JsonObject head(String description) {
        return new JsonObject()
                .put("columns", columns)
                .put("model", description)
                .put("method", method());
    }

    private String method() {
        return smooth ? "smoother" : "filter";
    }
}
