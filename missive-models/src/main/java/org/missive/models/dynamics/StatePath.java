package org.missive.models.dynamics;

import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.Outcome;
import org.missive.core.internal.linalg.Vectors;

/** The states of a {@link StateSpace}, filtered or smoothed. Instances are immutable. */
public final class StatePath {
    private final StateSpace model;
    private final List<VectorBelief> states;
    private final double freeEnergy;
    private final Outcome outcome;

    StatePath(StateSpace model, List<VectorBelief> states, double freeEnergy, Outcome outcome) {
        this.model = model;
        this.states = List.copyOf(states);
        this.freeEnergy = freeEnergy;
        this.outcome = outcome;
    }

    /** Returns the belief at each step. */
    public List<VectorBelief> states() {
        return states;
    }

    /** Returns the model with every parameter held at its estimate. A noise's is the inverse of its mean precision. */
    public StateSpace model() {
        return model;
    }

    /** Returns the belief at each of so many steps after the last. */
    public List<VectorBelief> forecast(int horizon) {
        StateFilter filter = new StateFilter(
                model, states.isEmpty() ? model.startBelief().orElseThrow() : states.get(states.size() - 1));
        double[] missing = Vectors.filled(model.observation.getRowDimension(), Double.NaN);
        return IntStream.range(0, Track.checkedHorizon(horizon))
                .mapToObj(t -> filter.next(missing))
                .toList();
    }

    /** Returns the free energy. With known parameters and structured beliefs it is minus the log evidence. */
    public double freeEnergy() {
        return freeEnergy;
    }

    /** Returns how the run ended. */
    public Outcome outcome() {
        return outcome;
    }
}
