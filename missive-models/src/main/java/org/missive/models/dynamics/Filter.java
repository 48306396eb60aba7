package org.missive.models.dynamics;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.util.Workers;

/**
 * Follows a series one observation at a time, in constant memory. Get one from {@link Tracker#start}. It is not safe to
 * share between threads.
 *
 * <p>Parameters that learn from one step at a time are slow to forget a poor start. So the filter keeps the first 4,096
 * values, and after 32, 64, … of them takes its beliefs from the smoother. No step ever uses a later value, apart from
 * those given to {@link Tracker#start}.
 */
public final class Filter {
    static final int KEPT = 4096;
    private static final int FIRST_FIT = 32;

    Stack stack;
    double[] history;
    long steps;
    double freeEnergy;
    Outcome outcome;

    /** The values that have set the parameters already, so that a fit to no more of them would add nothing. */
    final int warmup;

    Filter(Stack stack, int warmup, Outcome outcome) {
        this.stack = stack;
        this.warmup = warmup;
        this.outcome = outcome;
        this.history = new double[stack.scheme.learns() ? KEPT : 0];
    }

    /**
     * Reads a filter that {@link #save} wrote. It goes on exactly as the saved one would have.
     *
     * @throws BadInputException if the file cannot be read, is damaged, or comes from a later release
     */
    public static Filter read(Path file) {
        return FilterFile.read(file);
    }

    /**
     * Takes the next observation, and returns the beliefs given all so far. For NaN it only predicts.
     *
     * @throws BadInputException if the model cannot take the value, which leaves the filter as it was
     */
    public Step next(double value) {
        tracker().check(value, steps);
        Workers.checkInterrupted();
        if (steps >= Math.max(FIRST_FIT, warmup + 1) && steps <= history.length && Long.bitCount(steps) == 1) {
            refit();
        }
        freeEnergy += stack.advance(value);
        if (steps < history.length) {
            history[(int) steps] = value;
        }
        steps++;
        return stack.step();
    }

    /** Returns the model. */
    public Tracker tracker() {
        return stack.scheme.tracker();
    }

    /** Returns the number of steps taken. */
    public long steps() {
        return steps;
    }

    /** Returns the parameters, free energy and forecasts as they now stand. The track holds no steps. */
    public Track summary() {
        return new Track(List.of(), stack, freeEnergy, outcome);
    }

    /** Writes the whole state to a file, in one step or not at all. */
    public void save(Path file) {
        FilterFile.write(this, file);
    }

    private void refit() {
        double[] seen = Arrays.copyOf(history, (int) steps);
        if (!Arrays.stream(seen).allMatch(Double::isNaN)) {
            Track fitted = tracker().smooth(seen, Progress.SILENT);
            stack = fitted.last();
            outcome = fitted.outcome();
        }
        history = steps == KEPT ? new double[0] : history;
    }
}
