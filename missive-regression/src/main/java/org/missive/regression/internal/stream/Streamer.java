package org.missive.regression.internal.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.StreamRecord;

/** Takes rows on one thread, first into a warm-up and then into snapshots, the latest of which any thread may read. */
public final class Streamer {
    private static final int FEWEST_WARM_UP_ROWS = 10; // fewer cannot place knots or scales

    private final double halfLife;
    private final Workers workers;
    private final Consumer<String> notes;
    private @Nullable WarmUp warmUp;
    private int setAsideInWarmUp;
    private volatile @Nullable Snapshot latest;

    private Streamer(double halfLife, Workers workers, Consumer<String> notes) {
        if (!(halfLife >= 1)) {
            throw new BadInputException(
                    "half-life", "it is " + Words.number(halfLife) + "; give a number of rows, 1 or more");
        }
        this.halfLife = halfLife;
        this.workers = workers;
        this.notes = notes;
    }

    /** Begins with a warm-up of so many rows, fitted by the given function. */
    public static Streamer start(
            Function<Frame, Fitted> fitter, int warmUpRows, double halfLife, Workers workers, Consumer<String> notes) {
        if (warmUpRows < FEWEST_WARM_UP_ROWS) {
            throw new BadInputException("warm-up", "it is " + warmUpRows + "; give 10 rows or more");
        }
        Streamer streamer = new Streamer(halfLife, workers, notes);
        streamer.warmUp = new WarmUp(fitter, warmUpRows, workers);
        return streamer;
    }

    /** Goes on from a fit. */
    public static Streamer resume(Fitted fitted, double halfLife, Workers workers) {
        Streamer streamer = new Streamer(halfLife, workers, note -> {});
        streamer.latest = Snapshot.of(fitted);
        return streamer;
    }

    /** The latest snapshot: during the warm-up its last batch fit, and null before the first. */
    public @Nullable Snapshot latest() {
        return latest;
    }

    public boolean isWarmingUp() {
        return warmUp != null;
    }

    /** Takes rows, and passes on those that cannot be used. In a warm-up these may have come earlier. */
    public void add(Arrival arrival, Consumer<Arrival.Refused> setAside) {
        if (warmUp != null) {
            if (warmUp.hold(arrival)) {
                attempt(warmUp, WarmUp.Input.OPEN, setAside);
            }
            return;
        }
        Snapshot before = Objects.requireNonNull(latest);
        List<Arrival.Refused> refused = new ArrayList<>();
        Snapshot after = arrival.sifted(refused::add, kept -> before.plus(kept.rows(), halfLife, workers));
        refused.forEach(setAside);
        latest = after.at(after.mark(), refused.size());
    }

    /** Records how far the input has been taken in, and how many more of its rows were malformed. */
    public void reached(StreamRecord.Mark mark, int malformed) {
        if (warmUp != null) {
            setAsideInWarmUp += malformed;
        } else {
            latest = Objects.requireNonNull(latest).at(mark, malformed);
        }
    }

    /** Ends the warm-up with the rows that it has. */
    public void endWarmUp(Consumer<Arrival.Refused> setAside) {
        if (warmUp != null) {
            attempt(warmUp, WarmUp.Input.ENDED, setAside);
        }
    }

    private void attempt(WarmUp running, WarmUp.Input input, Consumer<Arrival.Refused> setAside) {
        WarmUp.Attempt attempt = running.attempt(input, setAside.andThen(row -> setAsideInWarmUp++));
        Snapshot start = attempt.start();
        if (start != null) {
            Snapshot opened = start.at(StreamRecord.Mark.START, setAsideInWarmUp);
            latest = attempt.ended() && attempt.objection() != null
                    ? opened.noting("the warm-up ended although " + attempt.objection()
                            + "; compare the result with a batch fit")
                    : opened;
        }
        if (attempt.ended()) {
            warmUp = null;
        } else {
            notes.accept("the warm-up goes on to " + running.wanted() + " rows: " + attempt.objection());
        }
    }
}
