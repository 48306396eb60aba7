package org.missive.models.internal.statespace;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleFunction;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.series.Scale;

/** All that a user says of a state space. A noise or a start that is null takes a prior from the data's scale. */
public record LinearModel(
        RealMatrix transition,
        RealMatrix observation,
        @Nullable Noise stateNoise,
        @Nullable Noise observationNoise,
        @Nullable StateBelief start,
        Method method) {

    /** Transition matrices that depend on one number. */
    public record Family(DoubleFunction<double[][]> matrices, double least, double greatest) {}

    /**
     * What EM estimates, and whether the smoother takes the steps as independent.
     *
     * @param family null if every entry of a learned transition is free
     */
    public record Method(
            boolean learnsStart,
            boolean learnsTransition,
            @Nullable Family family,
            boolean meanField) {
        static final Method PLAIN =
                new Method(/* learnsStart= */ false, /* learnsTransition= */ false, null, /* meanField= */ false);
    }

    public static LinearModel of(double[][] transition, double[][] observation) {
        int states = transition.length;
        return new LinearModel(
                Dense.checked("transition", transition, states, states),
                Dense.checked("observation", observation, observation.length, states),
                null,
                null,
                null,
                Method.PLAIN);
    }

    public int states() {
        return transition.getRowDimension();
    }

    public int series() {
        return observation.getRowDimension();
    }

    public LinearModel withNoises(@Nullable Noise ofStates, @Nullable Noise ofObservations) {
        return new LinearModel(transition, observation, ofStates, ofObservations, start, method);
    }

    public LinearModel withStart(@Nullable StateBelief newStart) {
        return new LinearModel(transition, observation, stateNoise, observationNoise, newStart, method);
    }

    public LinearModel withMethod(Method newMethod) {
        return new LinearModel(transition, observation, stateNoise, observationNoise, start, newMethod);
    }

    /** A fitted model with its noises held at their centres. */
    LinearModel held() {
        return withNoises(
                        Objects.requireNonNull(stateNoise).held(),
                        Objects.requireNonNull(observationNoise).held())
                .withMethod(Method.PLAIN);
    }

    boolean knowsNoises() {
        return stateNoise != null && stateNoise.known() && observationNoise != null && observationNoise.known();
    }

    void check(double[] row) {
        if (row.length != series() || Arrays.stream(row).anyMatch(value -> Math.abs(value) > Scale.LARGEST)) {
            throw new BadInputException(
                    "the observation " + Arrays.toString(row),
                    "it must have " + Words.count(series(), "value")
                            + ", none beyond 1e100; use NaN for one that is missing");
        }
    }
}
