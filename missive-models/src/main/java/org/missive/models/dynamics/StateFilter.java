package org.missive.models.dynamics;

import java.nio.file.Path;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.models.internal.statespace.LinearFilter;

/**
 * Kalman's filter for a {@link StateSpace}, one row at a time, in constant memory. Get one from {@link
 * StateSpace#start}. It is not safe to share between threads.
 *
 * <p>A noise that is not known is estimated again after 32, 64, …, 4,096 rows, and then after every 4,096. No step ever
 * uses a later row, apart from those given to {@link StateSpace#start}.
 */
public final class StateFilter {
    private final LinearFilter running;

    StateFilter(LinearFilter running) {
        this.running = running;
    }

    /**
     * Reads a filter that {@link #save} wrote. It goes on exactly as the saved one would have.
     *
     * @throws BadInputException if the file cannot be read, is damaged, or comes from a later release
     */
    public static StateFilter read(Path file) {
        return new StateFilter(LinearFilter.read(file));
    }

    /**
     * Takes the next observation, in which NaN is missing, and returns the belief given all so far.
     *
     * @throws BadInputException if the model cannot take the row, which then counts as no step
     */
    public VectorBelief next(double... observation) {
        return new VectorBelief(running.next(observation));
    }

    /** Returns the number of steps taken. */
    public long steps() {
        return running.steps();
    }

    /** Returns the model, free energy and forecasts as they now stand. The path holds no states. */
    public StatePath summary() {
        return new StatePath(running.summary(List.of()));
    }

    /** Writes the whole state to a file, in one step or not at all. */
    public void save(Path file) {
        running.save(file);
    }
}
