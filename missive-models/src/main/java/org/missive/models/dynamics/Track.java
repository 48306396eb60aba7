package org.missive.models.dynamics;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.Outcome;
import org.missive.models.internal.series.Computed;
import org.missive.models.internal.tracking.Tracked;

/** A series as a {@link Tracker} sees it, filtered or smoothed. Instances are immutable. */
public final class Track {
    private final Tracked tracked;
    private @Nullable Map<String, Marginal> parameters;

    Track(Tracked tracked) {
        this.tracked = tracked;
    }

    /** Returns the beliefs at each step of the series. */
    public List<Step> steps() {
        return Computed.from(tracked.steps(), Step::new);
    }

    /** Returns the beliefs at each of so many steps after the last. They change nothing that was learned. */
    public List<Step> forecast(int horizon) {
        return Computed.from(tracked.forecast(checkedHorizon(horizon)), Step::new);
    }

    /**
     * Returns the beliefs in the parameters, by name. For a smoothed track the first call works out their spread, which
     * can take as long as smoothing did. A filter's are too narrow.
     */
    public synchronized Map<String, Marginal> parameters() {
        if (parameters == null) {
            parameters = tracked.parameters().get();
        }
        return parameters;
    }

    /**
     * Returns the free energy, which stands in for minus the log evidence: lower is better. Compare smoothed tracks
     * with smoothed ones, and filtered with filtered.
     */
    public double freeEnergy() {
        return tracked.freeEnergy();
    }

    /** Returns how the smoother ended or, for a filter, how its last fit of the parameters did. */
    public Outcome outcome() {
        return tracked.outcome();
    }

    static int checkedHorizon(int horizon) {
        if (horizon < 0) {
            throw new BadInputException("forecast", horizon + " is out of range; use 0 or more steps");
        }
        return horizon;
    }
}
