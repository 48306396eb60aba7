package org.missive.models.dynamics;

import java.util.List;
import org.missive.core.Outcome;
import org.missive.models.internal.series.Computed;
import org.missive.models.internal.statespace.LinearPath;

/** The states of a {@link StateSpace}, filtered or smoothed. Instances are immutable. */
public final class StatePath {
    private final LinearPath path;

    StatePath(LinearPath path) {
        this.path = path;
    }

    /** Returns the belief at each step. */
    public List<VectorBelief> states() {
        return Computed.from(path.states(), VectorBelief::new);
    }

    /** Returns the model with every parameter held at its estimate. A noise's is the inverse of its mean precision. */
    public StateSpace model() {
        return new StateSpace(path.held());
    }

    /** Returns the belief at each of so many steps after the last. */
    public List<VectorBelief> forecast(int horizon) {
        return Computed.from(path.forecast(Track.checkedHorizon(horizon)), VectorBelief::new);
    }

    /**
     * Returns the free energy, where lower is better. With known parameters and structured beliefs it is minus the log
     * evidence. A filter's is minus the log density with which it forecast each row.
     */
    public double freeEnergy() {
        return path.freeEnergy();
    }

    /** Returns how the smoother ended or, for a filter, how its last fit of the noises did. */
    public Outcome outcome() {
        return path.outcome();
    }
}
