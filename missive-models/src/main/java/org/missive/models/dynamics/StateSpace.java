package org.missive.models.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.internal.util.Words;

/**
 * A linear Gaussian state space of any dimension. Instances are immutable.
 *
 * <pre>xₜ = A xₜ₋₁ + N(0, Q),   yₜ = B xₜ + N(0, R),   x₀ ~ N(m, V)</pre>
 *
 * Q and R are learned unless they are set, under Wishart priors on their inverses that come from the data's scale.
 * Observations are rows, in which any entry may be NaN for missing.
 */
public final class StateSpace {
    RealMatrix transition;
    final RealMatrix observation;

    @Nullable
    Noise stateNoise;

    @Nullable
    Noise observationNoise;

    @Nullable
    VectorBelief start;

    @Nullable
    TransitionFamily family;

    boolean learnsTransition;
    boolean learnsStart;
    Factorization factorization = Factorization.STRUCTURED;

    /** An inverse-Wishart prior, or with infinite degrees of freedom a known covariance. */
    record Noise(double degreesOfFreedom, RealMatrix scale) {
        boolean known() {
            return Double.isInfinite(degreesOfFreedom);
        }
    }

    /** Transition matrices that depend on one number. */
    record TransitionFamily(DoubleFunction<double[][]> matrices, double least, double greatest) {}

    private StateSpace(RealMatrix transition, RealMatrix observation) {
        this.transition = transition;
        this.observation = observation;
    }

    /** Returns the model with the transition matrix A and the observation matrix B. */
    public static StateSpace of(double[][] transition, double[][] observation) {
        int states = transition.length;
        return new StateSpace(
                Dense.checked("transition", transition, states, states),
                Dense.checked("observation", observation, observation.length, states));
    }

    /** Returns random walks with correlated steps, each observed with noise. */
    public static StateSpace localLevels(int series) {
        double[][] identity = MatrixUtils.createRealIdentityMatrix(series).getData();
        return of(identity, identity);
    }

    /** Holds Q at a covariance. */
    public StateSpace withStateNoise(double[][] covariance) {
        return withStateNoisePrior(Double.POSITIVE_INFINITY, covariance);
    }

    /** Gives Q an inverse-Wishart prior: Q⁻¹ is Wishart, with these degrees of freedom and the inverse of the scale. */
    public StateSpace withStateNoisePrior(double degreesOfFreedom, double[][] scale) {
        return changed(next -> next.stateNoise = noise("state noise", degreesOfFreedom, scale, states()));
    }

    /** Holds R at a covariance. */
    public StateSpace withObservationNoise(double[][] covariance) {
        return withObservationNoisePrior(Double.POSITIVE_INFINITY, covariance);
    }

    /** As {@link #withStateNoisePrior}, for R. */
    public StateSpace withObservationNoisePrior(double degreesOfFreedom, double[][] scale) {
        return changed(next -> next.observationNoise =
                noise("observation noise", degreesOfFreedom, scale, observation.getRowDimension()));
    }

    /** Sets the prior of the state before the first step. By default it is wide, about the first observations. */
    public StateSpace withStart(double[] mean, double[][] covariance) {
        RealVector centre =
                Dense.checked("start", new double[][] {mean}, 1, states()).getRowVector(0);
        return changed(next -> next.start = new VectorBelief(centre, Dense.covariance("start", covariance, states())));
    }

    /** Estimates m and V by EM. */
    public StateSpace withLearnedStart() {
        return changed(next -> next.learnsStart = true);
    }

    /** Estimates every entry of A by EM, starting from the given one. */
    public StateSpace withLearnedTransition() {
        return changed(next -> {
            next.learnsTransition = true;
            next.family = null;
        });
    }

    /** Estimates A by EM within a family, such as rotations by an angle, whose parameter lies between two bounds. */
    public StateSpace withLearnedTransition(DoubleFunction<double[][]> matrices, double least, double greatest) {
        if (!(least < greatest && Double.isFinite(greatest - least))) {
            throw new BadInputException("transition", "its bounds enclose nothing; give finite ones, the least first");
        }
        return changed(next -> {
            next.learnsTransition = true;
            next.family = new TransitionFamily(matrices, least, greatest);
        });
    }

    /** Sets the dependence between steps that the smoother keeps. The default is structured. */
    public StateSpace withFactorization(Factorization newFactorization) {
        return changed(next -> next.factorization = Objects.requireNonNull(newFactorization));
    }

    /** Returns the states given all observations, and learns what is not known. */
    public StatePath smooth(double[][] observations) {
        Stream.of(observations).forEach(this::check);
        return new LinearSystem(this, observations).smooth();
    }

    /**
     * Returns each state given the observations so far, by Kalman's filter. Parameters that are not known are first
     * learned from all of the observations, and the free energy is then the smoother's.
     */
    public StatePath filter(double[][] observations) {
        StatePath fitted = isKnown() ? null : smooth(observations);
        StateFilter filter = (fitted == null ? this : fitted.model()).start();
        List<VectorBelief> states = new ArrayList<>();
        for (double[] row : observations) {
            states.add(filter.next(row));
        }
        return fitted == null
                ? new StatePath(this, states, filter.freeEnergy(), new Outcome.Converged(1))
                : new StatePath(fitted.model(), states, fitted.freeEnergy(), fitted.outcome());
    }

    /** Returns a filter that stands before the first step. It needs Q, R and the start, as a fitted model has. */
    public StateFilter start() {
        if (!isKnown()) {
            throw new BadInputException(
                    "the state space",
                    "a filter needs known parameters; set both noises and the start, or use the model of a smoothed path");
        }
        return new StateFilter(this, Objects.requireNonNull(start));
    }

    /** Returns A. */
    public double[][] transition() {
        return transition.getData();
    }

    /** Returns Q, if it is known. */
    public Optional<double[][]> stateNoise() {
        return Optional.ofNullable(stateNoise)
                .filter(Noise::known)
                .map(noise -> noise.scale().getData());
    }

    /** Returns R, if it is known. */
    public Optional<double[][]> observationNoise() {
        return Optional.ofNullable(observationNoise)
                .filter(Noise::known)
                .map(noise -> noise.scale().getData());
    }

    /** Returns the prior of the state before the first step, if it is set. */
    public Optional<VectorBelief> startBelief() {
        return Optional.ofNullable(start);
    }

    int states() {
        return transition.getRowDimension();
    }

    void check(double[] row) {
        if (row.length != observation.getRowDimension()
                || Arrays.stream(row).anyMatch(value -> Math.abs(value) > Scale.LARGEST)) {
            throw new BadInputException(
                    "the observation " + Arrays.toString(row),
                    "it must have " + Words.count(observation.getRowDimension(), "value")
                            + ", none beyond 1e100; use NaN for one that is missing");
        }
    }

    private boolean isKnown() {
        return stateNoise().isPresent()
                && observationNoise().isPresent()
                && start != null
                && !learnsStart
                && !learnsTransition;
    }

    private static Noise noise(String name, double degreesOfFreedom, double[][] scale, int order) {
        if (!(degreesOfFreedom > order - 1)) {
            throw new BadInputException(
                    name, degreesOfFreedom + " degrees of freedom are too few; give more than " + (order - 1));
        }
        return new Noise(degreesOfFreedom, Dense.covariance(name, scale, order));
    }

    private StateSpace changed(Consumer<StateSpace> change) {
        StateSpace next = new StateSpace(transition, observation);
        next.stateNoise = stateNoise;
        next.observationNoise = observationNoise;
        next.start = start;
        next.family = family;
        next.learnsTransition = learnsTransition;
        next.learnsStart = learnsStart;
        next.factorization = factorization;
        change.accept(next);
        return next;
    }
}
