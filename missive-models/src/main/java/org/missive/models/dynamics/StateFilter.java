package org.missive.models.dynamics;

import java.util.Objects;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.util.Workers;

/**
 * Kalman's filter for a {@link StateSpace}, one observation at a time. To resume later, give its last belief to
 * {@link StateSpace#withStart}. It is not safe to share between threads.
 */
public final class StateFilter {
    private final StateSpace model;
    private final RealMatrix stateNoise;
    private final RealMatrix observationNoise;
    private VectorBelief belief;
    private double freeEnergy;

    StateFilter(StateSpace model, VectorBelief start) {
        this.model = model;
        this.stateNoise = Objects.requireNonNull(model.stateNoise).scale();
        this.observationNoise = Objects.requireNonNull(model.observationNoise).scale();
        this.belief = start;
    }

    /** Takes the next observation, in which NaN is missing, and returns the belief given all so far. */
    public VectorBelief next(double... observation) {
        model.check(observation);
        Workers.checkInterrupted();
        RealVector mean = model.transition.operate(belief.mean);
        RealMatrix covariance =
                Dense.sandwich(model.transition, belief.covariance).add(stateNoise);
        int[] seen = Dense.seen(observation);
        if (seen.length > 0) {
            RealMatrix picker = Dense.picker(seen, observation.length);
            RealMatrix reading = picker.multiply(model.observation);
            RealMatrix noise = Dense.sandwich(picker, observationNoise);
            RealMatrix total = Dense.sandwich(reading, covariance).add(noise);
            RealMatrix precision = Dense.inverse(total);
            RealVector error = Dense.pick(observation, seen).subtract(reading.operate(mean));
            RealMatrix gain = covariance.multiplyTransposed(reading).multiply(precision);
            freeEnergy += 0.5
                    * (seen.length * Normal.LOG_TWO_PI
                            + Dense.logDeterminant(total)
                            + error.dotProduct(precision.operate(error)));
            mean = mean.add(gain.operate(error));
            // Joseph's form is a sum of two covariances, which rounding cannot make negative.
            RealMatrix kept =
                    MatrixUtils.createRealIdentityMatrix(model.states()).subtract(gain.multiply(reading));
            covariance = Dense.sandwich(kept, covariance).add(Dense.sandwich(gain, noise));
        }
        belief = new VectorBelief(mean, covariance);
        return belief;
    }

    /** Returns minus the log evidence of the observations so far. */
    public double freeEnergy() {
        return freeEnergy;
    }
}
