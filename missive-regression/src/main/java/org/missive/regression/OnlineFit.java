package org.missive.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.posterior.Predictions;
import org.missive.regression.internal.stream.Arrival;
import org.missive.regression.internal.stream.Snapshot;
import org.missive.regression.internal.stream.Streamer;
import org.missive.regression.internal.term.FunctionalTerm;

/**
 * A fit that stays current as rows arrive, in memory that does not grow with them. Threads may read it while another
 * adds rows; readers never block the writer, and see each batch whole or not at all.
 */
public final class OnlineFit {
    /** A row that could not be used, such as one with a new level of a fixed factor. */
    public interface SetAside {
        /** Returns its number among all the rows given to this object, from 1. */
        long row();

        /** Returns why, and what would mend it. */
        String causeAndRemedy();
    }

    private final Streamer streamer;
    private long rowsGiven;

    private OnlineFit(Streamer streamer) {
        this.streamer = streamer;
    }

    /** Starts a stream. Its first rows are held for a warm-up, which grows until streaming agrees with a batch fit. */
    public static OnlineFit start(String formula, FitOptions options, StreamOptions stream) {
        String summable = FunctionalTerm.withFixedScores(formula);
        FitOptions plain = options.withLeaveOneOut(false);
        return new OnlineFit(Streamer.start(
                rows -> FittedModel.of(Missive.fit(rows, summable, plain)).fitted(),
                stream.warmUp,
                stream.halfLife,
                options.settings().workers(),
                note -> {}));
    }

    /** Goes on from a batch fit, or from a stream's {@link #fit()}, saved or not. */
    public static OnlineFit resume(Fit fit, StreamOptions stream) {
        return new OnlineFit(Streamer.resume(FittedModel.of(fit).fitted(), stream.halfLife, Workers.allCores()));
    }

    /** Adds one row, given by column name, and refreshes the posterior. Returns the rows that were set aside. */
    public List<SetAside> add(Map<String, ?> row) {
        return add(Frame.ofRow(row));
    }

    /** Adds rows, and refreshes the posterior once. Returns those that were set aside, which in a warm-up may be earlier. */
    public synchronized List<SetAside> add(Table rows) {
        List<SetAside> setAside = new ArrayList<>();
        streamer.add(Arrival.of(Frame.of(rows), rowsGiven), setAside::add);
        rowsGiven += rows.rows();
        return List.copyOf(setAside);
    }

    /** Ends the warm-up now, with the rows so far. Returns those that were set aside. */
    public synchronized List<SetAside> endWarmUp() {
        List<SetAside> setAside = new ArrayList<>();
        streamer.endWarmUp(setAside::add);
        return List.copyOf(setAside);
    }

    /** Returns whether there is a posterior to read: whether the first rows of the warm-up have been fitted. */
    public boolean isReady() {
        return streamer.latest() != null;
    }

    /**
     * Returns the full posterior as it is now. The calling thread integrates over the variance parameters, which takes
     * milliseconds to seconds. During a warm-up it is the latest batch fit.
     *
     * @throws IllegalStateException unless {@link #isReady()}
     */
    public Fit fit() {
        return new FittedModel(latest().fitted());
    }

    /**
     * Predicts for one row from the latest refresh, with the variance parameters at their mode.
     *
     * @throws IllegalStateException unless {@link #isReady()}
     */
    public Prediction predict(Map<String, ?> row, PredictOptions options) {
        return Predictions.of(latest().atMode(), Frame.ofRow(row), options.target(), Workers.SERIAL)
                .get(0);
    }

    private Snapshot latest() {
        Snapshot latest = streamer.latest();
        if (latest == null) {
            throw new IllegalStateException(
                    "the stream has too few rows for a posterior; add more, or end its warm-up");
        }
        return latest;
    }
}
