package org.missive.models.dynamics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.Outcome;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.json.JsonObject;

/** A series as a {@link Tracker} sees it, filtered or smoothed. Instances are immutable. */
public final class Track {
    private final List<Step> steps;
    private final JsonObject end;
    private final Scheme scheme;
    private Supplier<Map<String, Marginal>> parameters;
    private final double freeEnergy;
    private final Outcome outcome;

    Track(List<Step> steps, Stack last, double freeEnergy, Outcome outcome) {
        this(steps, last, freeEnergy, outcome, found(last.parameters()));
    }

    Track(
            List<Step> steps,
            Stack last,
            double freeEnergy,
            Outcome outcome,
            Supplier<Map<String, Marginal>> parameters) {
        this.steps = Collections.unmodifiableList(steps);
        this.end = FilterFile.beliefs(last);
        this.scheme = last.scheme;
        this.parameters = parameters;
        this.freeEnergy = freeEnergy;
        this.outcome = outcome;
    }

    /** Returns the beliefs at each step of the series. */
    public List<Step> steps() {
        return steps;
    }

    /** Returns the beliefs at each of so many steps after the last. They change nothing that was learned. */
    public List<Step> forecast(int horizon) {

        Stack stack = last();
        List<Step> ahead = new ArrayList<>();
        for (int t = 0; t < checkedHorizon(horizon); t++) {
            Workers.checkInterrupted();
            stack.advance(Double.NaN);
            ahead.add(stack.step());
        }
        return Collections.unmodifiableList(ahead);
    }

    /**
     * Returns the beliefs in the parameters, by name. For a smoothed track the first call works out their spread, which
     * can take as long as smoothing did. A filter's are too narrow.
     */
    public synchronized Map<String, Marginal> parameters() {
        parameters = found(parameters.get());
        return parameters.get();
    }

    private static Supplier<Map<String, Marginal>> found(Map<String, Marginal> beliefs) {
        return () -> beliefs;
    }

    /**
     * Returns the free energy, which stands in for minus the log evidence: lower is better. Compare smoothed tracks
     * with smoothed ones, and filtered with filtered.
     */
    public double freeEnergy() {
        return freeEnergy;
    }

    /** Returns how the smoother ended or, for a filter, how its last fit of the parameters did. */
    public Outcome outcome() {
        return outcome;
    }

    static int checkedHorizon(int horizon) {
        if (horizon < 0) {
            throw new BadInputException("forecast", horizon + " is out of range; use 0 or more steps");
        }
        return horizon;
    }

    /** A copy of the beliefs at the end. */
    Stack last() {
        return FilterFile.stack(scheme, end);
    }
}
