package org.missive.models.internal.statespace;

import java.util.Objects;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.math.Normal;

/**
 * The exact belief after one step of a model whose noises are known. It is in covariances, where the smoother's chain
 * is in precisions, so that a stream survives noises many orders of magnitude below the state's variance.
 *
 * @param freeEnergy minus the log density with which the row was forecast
 */
record KalmanStep(StateBelief belief, double freeEnergy) {
    static KalmanStep of(LinearModel model, StateBelief before, double[] row) {
        RealVector mean = model.transition().operate(before.mean());
        RealMatrix covariance = Dense.sandwich(model.transition(), before.covariance())
                .add(Objects.requireNonNull(model.stateNoise()).centre());
        int[] seen = Dense.seen(row);
        if (seen.length == 0) {
            return new KalmanStep(new StateBelief(mean, covariance), 0);
        }
        RealMatrix picker = Dense.picker(seen, row.length);
        RealMatrix reading = picker.multiply(model.observation());
        RealMatrix noise = Dense.sandwich(
                picker, Objects.requireNonNull(model.observationNoise()).centre());
        Cholesky total =
                Cholesky.inPlace(Dense.flat(Dense.sandwich(reading, covariance).add(noise)));
        RealMatrix precision = Dense.square(total.inverse());
        RealVector error = Dense.pick(row, seen).subtract(reading.operate(mean));
        RealMatrix gain = covariance.multiplyTransposed(reading).multiply(precision);
        // Joseph's form is a sum of two covariances, which rounding cannot make negative.
        RealMatrix kept = MatrixUtils.createRealIdentityMatrix(model.states()).subtract(gain.multiply(reading));
        return new KalmanStep(
                new StateBelief(
                        mean.add(gain.operate(error)),
                        Dense.sandwich(kept, covariance).add(Dense.sandwich(gain, noise))),
                0.5
                        * (seen.length * Normal.LOG_TWO_PI
                                + total.logDeterminant()
                                + error.dotProduct(precision.operate(error))));
    }
}
