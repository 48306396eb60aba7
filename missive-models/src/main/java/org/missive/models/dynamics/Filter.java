package org.missive.models.dynamics;

import java.nio.file.Path;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.models.internal.tracking.RunningFilter;

/**
 * Follows a series one observation at a time, in constant memory. Get one from {@link Tracker#start}. It is not safe to
 * share between threads.
 *
 * <p>Parameters that learn from one step at a time are slow to forget a poor start. So the filter keeps the first 4,096
 * values, and after 32, 64, … of them takes its beliefs from the smoother. No step ever uses a later value, apart from
 * those given to {@link Tracker#start}.
 */
public final class Filter {
    private final RunningFilter running;

    Filter(RunningFilter running) {
        this.running = running;
    }

    /**
     * Reads a filter that {@link #save} wrote. It goes on exactly as the saved one would have.
     *
     * @throws BadInputException if the file cannot be read, is damaged, or comes from a later release
     */
    public static Filter read(Path file) {
        return new Filter(RunningFilter.read(file));
    }

    /**
     * Takes the next observation, and returns the beliefs given all so far. For NaN it only predicts.
     *
     * @throws BadInputException if the model cannot take the value, which then counts as no step
     */
    public Step next(double value) {
        return new Step(running.next(value));
    }

    /** Returns the model. */
    public Tracker tracker() {
        return new Tracker(running.settings());
    }

    /** Returns the number of steps taken. */
    public long steps() {
        return running.steps();
    }

    /** Returns the parameters, free energy and forecasts as they now stand. The track holds no steps. */
    public Track summary() {
        return new Track(running.summary(List.of()));
    }

    /** Writes the whole state to a file, in one step or not at all. */
    public void save(Path file) {
        running.save(file);
    }
}
