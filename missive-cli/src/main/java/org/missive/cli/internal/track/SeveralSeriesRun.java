package org.missive.cli.internal.track;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.dynamics.StateFilter;
import org.missive.models.dynamics.StatePath;
import org.missive.models.dynamics.StateSpace;
import org.missive.models.dynamics.VectorBelief;
import org.missive.report.internal.dynamics.LevelsReport;

/** {@code track} on several columns, as local levels whose steps and noises are correlated. */
final class SeveralSeriesRun implements TrackRun {
    private final Request request;
    private final StateSpace model;

    /** What the report will show; nothing is kept without one. */
    private final List<VectorBelief> shown = new ArrayList<>();

    private final List<double[]> shownRows = new ArrayList<>();
    private @Nullable StateFilter filter;
    private long steps;

    /** A saved filter stands for {@code --model kalman}. */
    SeveralSeriesRun(Request request, TrackerOptions options, boolean resuming) {
        this.request = request;
        List<String> columns = request.columns();
        boolean kalman = options.kind() == TrackerOptions.Kind.KALMAN || (resuming && options.model == null);
        if (!kalman || options.refined() || Set.copyOf(columns).size() < columns.size()) {
            throw new BadInputException(
                    "COLUMN",
                    "several columns must differ, and need --model kalman with no other model option; put a name with spaces in quotes");
        }
        model = StateSpace.localLevels(columns.size());
    }

    @Override
    public void resume(Path state) {
        filter = StateFilter.read(state);
        steps = filter.steps();
        StateSpace saved = filter.summary().model();
        if (!Arrays.deepEquals(saved.observation(), model.observation())
                || !Arrays.deepEquals(saved.transition(), model.transition())) {
            throw new BadInputException(
                    state.toString(),
                    "it holds another model, of " + saved.observation().length
                            + " series; give the columns of its first run, or name a new file");
        }
    }

    @Override
    public boolean chooseModel(double[][] rows) {
        return false;
    }

    @Override
    public int smooth(double[][] rows, Console console) {
        StatePath path = model.smooth(rows);
        for (int t = 0; t < rows.length; t++) {
            emit(rows[t], path.states().get(t));
        }
        return finish(path);
    }

    @Override
    public void start(double[][] warmup) {
        filter = model.start(warmup);
    }

    @Override
    public void next(double[] row) {
        emit(row, Objects.requireNonNull(filter).next(row));
    }

    @Override
    public void save(Path state) {
        Objects.requireNonNull(filter).save(state);
    }

    @Override
    public int finish() {
        return finish(Objects.requireNonNull(filter).summary());
    }

    private int finish(StatePath path) {
        List<String> columns = request.columns();
        long first = steps - shown.size() + 1;
        List<VectorBelief> ahead = path.forecast(request.horizon());
        for (int t = 0; t < ahead.size(); t++) {
            request.output()
                    .levels(
                            steps + t + 1,
                            columns,
                            Vectors.filled(columns.size(), Double.NaN),
                            ahead.get(t),
                            TrackOutput.Kind.FORECAST);
        }
        request.report()
                .write(() -> new LevelsReport(
                                first,
                                shownRows,
                                Stream.concat(shown.stream(), ahead.stream()).toList())
                        .page(columns, request.method(), path, TrackOutput.warnings(path.outcome())));
        JsonObject noises = new JsonObject()
                .put("stateNoise", List.of(path.model().stateNoise().orElseThrow()))
                .put("observationNoise", List.of(path.model().observationNoise().orElseThrow()));
        return request.output()
                .finish(
                        request.head(LevelsReport.MODEL).put("steps", steps),
                        path.freeEnergy(),
                        path.outcome(),
                        () -> noises);
    }

    private void emit(double[] row, VectorBelief belief) {
        request.output().levels(++steps, request.columns(), row, belief, TrackOutput.Kind.FILTERED);
        if (request.report().wanted()) {
            shown.add(belief);
            shownRows.add(row);
        }
    }
}
