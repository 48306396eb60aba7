package org.missive.cli.internal.track;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.ProgressBar;
import org.missive.core.BadInputException;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.dynamics.Filter;
import org.missive.models.dynamics.Step;
import org.missive.models.dynamics.Track;
import org.missive.models.dynamics.Tracker;
import org.missive.report.internal.dynamics.TrackReport;

/** {@code track} on one column, by a {@link Tracker}. */
final class OneSeriesRun implements TrackRun {
    private final Request request;
    private final TrackerOptions options;

    /** What the report will show; nothing is kept without one. */
    private final List<Step> shown = new ArrayList<>();

    private final DoubleStream.Builder shownValues = DoubleStream.builder();
    private Tracker tracker;
    private @Nullable Filter filter;
    private long steps;

    OneSeriesRun(Request request, TrackerOptions options) {
        this.request = request;
        this.options = options;
        tracker = options.tracker(TrackerOptions.Readings.CONTINUOUS);
    }

    @Override
    public void resume(Path state) {
        filter = Filter.read(state);
        tracker = filter.tracker();
        steps = filter.steps();
        if ((options.model != null || options.refined())
                && !options.tracker(
                                tracker.isBinary()
                                        ? TrackerOptions.Readings.BINARY
                                        : TrackerOptions.Readings.CONTINUOUS)
                        .equals(tracker)) {
            throw new BadInputException(
                    state.toString(),
                    "it holds another model (" + tracker
                            + ") or other settings; leave out the model's options, or name a new file");
        }
    }

    @Override
    public boolean chooseModel(double[][] rows) {
        if (filter == null) {
            tracker = options.tracker(
                    TrackerOptions.looksBinary(values(rows))
                            ? TrackerOptions.Readings.BINARY
                            : TrackerOptions.Readings.CONTINUOUS);
        }
        return tracker.isBinary();
    }

    @Override
    public int smooth(double[][] rows, Console console) {
        Track track;
        try (ProgressBar bar = new ProgressBar(console)) {
            track = tracker.smooth(values(rows), bar);
        }
        for (int t = 0; t < rows.length; t++) {
            emit(rows[t][0], track.steps().get(t));
        }
        return finish(track);
    }

    @Override
    public void start(double[][] warmup) {
        filter = tracker.start(values(warmup));
    }

    @Override
    public void next(double[] row) {
        emit(row[0], Objects.requireNonNull(filter).next(row[0]));
    }

    @Override
    public void save(Path state) {
        Objects.requireNonNull(filter).save(state);
    }

    @Override
    public int finish() {
        return finish(Objects.requireNonNull(filter).summary());
    }

    private int finish(Track track) {
        TrackOutput output = request.output();
        long first = steps - shown.size() + 1;
        List<Step> ahead = track.forecast(request.horizon());
        for (int t = 0; t < ahead.size(); t++) {
            output.step(steps + t + 1, Double.NaN, ahead.get(t), tracker, TrackOutput.Kind.FORECAST);
        }
        request.report()
                .write(() -> new TrackReport(
                                first,
                                shownValues.build().toArray(),
                                Stream.concat(shown.stream(), ahead.stream()).toList())
                        .page(
                                request.columns().get(0),
                                request.method(),
                                tracker,
                                track,
                                TrackOutput.warnings(track.outcome())));
        JsonObject head = request.head(tracker.toString())
                .put("family", tracker.isBinary() ? "binomial" : "gaussian")
                .put("steps", steps);
        return output.finish(head, track.freeEnergy(), track.outcome(), () -> output.parameters(track));
    }

    private void emit(double value, Step step) {
        request.output().step(++steps, value, step, tracker, TrackOutput.Kind.FILTERED);
        if (request.report().wanted()) {
            shown.add(step);
            shownValues.add(value);
        }
    }

    private static double[] values(double[][] rows) {
        return Stream.of(rows).mapToDouble(row -> row[0]).toArray();
    }
}
