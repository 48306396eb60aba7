package org.missive.models.internal.statespace;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.Outcome;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;

/**
 * The result of a state space's smoother or filter.
 *
 * @param fitted the model with its noises' posteriors in place of their priors, and with its estimates
 * @param last the belief after the last step
 */
public record LinearPath(
        LinearModel fitted, List<StateBelief> states, StateBelief last, double freeEnergy, Outcome outcome) {
    /** The model with every parameter held at its estimate. */
    public LinearModel held() {
        return fitted.held();
    }

    public List<StateBelief> forecast(int horizon) {
        LinearModel held = held();
        double[] missing = Vectors.filled(held.series(), Double.NaN);
        List<StateBelief> ahead = new ArrayList<>();
        StateBelief belief = last;
        while (ahead.size() < horizon) {
            Workers.checkInterrupted();
            belief = KalmanStep.of(held, belief, missing).belief();
            ahead.add(belief);
        }
        return ahead;
    }
}
