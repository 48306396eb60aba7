package org.missive.models.dynamics;

import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.hipparchus.linear.MatrixUtils;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.models.internal.statespace.LinearFilter;
import org.missive.models.internal.statespace.LinearModel;
import org.missive.models.internal.statespace.LinearSystem;
import org.missive.models.internal.statespace.Noise;
import org.missive.models.internal.statespace.StateBelief;

/**
 * A linear Gaussian state space of any dimension. Instances are immutable.
 *
 * <pre>xₜ = A xₜ₋₁ + N(0, Q),   yₜ = B xₜ + N(0, R),   x₀ ~ N(m, V)</pre>
 *
 * Q and R are learned unless they are set, under Wishart priors on their inverses that come from the data's scale.
 * Observations are rows, in which any entry may be NaN for missing.
 */
public final class StateSpace {
    private final LinearModel model;

    StateSpace(LinearModel model) {
        this.model = model;
    }

    /** Returns the model with the transition matrix A and the observation matrix B. */
    public static StateSpace of(double[][] transition, double[][] observation) {
        return new StateSpace(LinearModel.of(transition, observation));
    }

    /** Returns random walks with correlated steps, each observed with noise. */
    public static StateSpace localLevels(int series) {
        if (series < 1) {
            throw new BadInputException("series", series + " is out of range; use 1 or more");
        }
        double[][] identity = MatrixUtils.createRealIdentityMatrix(series).getData();
        return of(identity, identity);
    }

    /** Holds Q at a covariance. */
    public StateSpace withStateNoise(double[][] covariance) {
        return withStateNoisePrior(Double.POSITIVE_INFINITY, covariance);
    }

    /** Gives Q an inverse-Wishart prior: Q⁻¹ is Wishart, with these degrees of freedom and the inverse of the scale. */
    public StateSpace withStateNoisePrior(double degreesOfFreedom, double[][] scale) {
        Noise noise = Noise.of("state noise", degreesOfFreedom, scale, model.states());
        return new StateSpace(model.withNoises(noise, model.observationNoise()));
    }

    /** Holds R at a covariance. */
    public StateSpace withObservationNoise(double[][] covariance) {
        return withObservationNoisePrior(Double.POSITIVE_INFINITY, covariance);
    }

    /** As {@link #withStateNoisePrior}, for R. */
    public StateSpace withObservationNoisePrior(double degreesOfFreedom, double[][] scale) {
        Noise noise = Noise.of("observation noise", degreesOfFreedom, scale, model.series());
        return new StateSpace(model.withNoises(model.stateNoise(), noise));
    }

    /** Sets the prior of the state before the first step. By default it is wide, about the first observations. */
    public StateSpace withStart(double[] mean, double[][] covariance) {
        return new StateSpace(model.withStart(StateBelief.of("start", mean, covariance, model.states())));
    }

    /** Estimates m and V by EM. */
    public StateSpace withLearnedStart() {
        LinearModel.Method old = model.method();
        return with(
                new LinearModel.Method(/* learnsStart= */ true, old.learnsTransition(), old.family(), old.meanField()));
    }

    /** Estimates every entry of A by EM, starting from the given one. */
    public StateSpace withLearnedTransition() {
        return learningTransition(null);
    }

    /** Estimates A by EM within a family, such as rotations by an angle, whose parameter lies between two bounds. */
    public StateSpace withLearnedTransition(DoubleFunction<double[][]> matrices, double least, double greatest) {
        if (!(least < greatest && Double.isFinite(greatest - least))) {
            throw new BadInputException("transition", "its bounds enclose nothing; give finite ones, the least first");
        }
        return learningTransition(new LinearModel.Family(matrices, least, greatest));
    }

    /** Sets the dependence between steps that the smoother keeps. The default is structured. */
    public StateSpace withFactorization(Factorization newFactorization) {
        LinearModel.Method old = model.method();
        boolean meanField = Objects.requireNonNull(newFactorization) == Factorization.MEAN_FIELD;
        return with(new LinearModel.Method(old.learnsStart(), old.learnsTransition(), old.family(), meanField));
    }

    /** Returns the states given all observations, and learns what is not known. */
    public StatePath smooth(double[][] observations) {
        return new StatePath(LinearSystem.smooth(model, observations));
    }

    /**
     * Returns each state given the observations so far, as a {@link StateFilter} finds them. It starts from the rows up to
     * the 20th observed value of every series.
     */
    public StatePath filter(double[][] observations) {
        return new StatePath(LinearFilter.run(model, observations));
    }

    /**
     * Returns a filter that stands before the first step.
     *
     * @param warmup the first rows, some 20, which set the scale and a first guess at the noises. They are still to be passed
     *     to {@link StateFilter#next}. None are needed if Q, R and the start are set, as in a fitted model
     * @throws BadInputException if the model estimates anything by EM, which only {@link #smooth} does
     */
    public StateFilter start(double[]... warmup) {
        return new StateFilter(LinearFilter.start(model, warmup));
    }

    /** Returns A. */
    public double[][] transition() {
        return model.transition().getData();
    }

    /** Returns B. */
    public double[][] observation() {
        return model.observation().getData();
    }

    /** Returns Q, if it is known. */
    public Optional<double[][]> stateNoise() {
        return known(model.stateNoise());
    }

    /** Returns R, if it is known. */
    public Optional<double[][]> observationNoise() {
        return known(model.observationNoise());
    }

    /** Returns the prior of the state before the first step, if it is set. */
    public Optional<VectorBelief> startBelief() {
        return Optional.ofNullable(model.start()).map(VectorBelief::new);
    }

    private static Optional<double[][]> known(@Nullable Noise noise) {
        return Optional.ofNullable(noise)
                .filter(Noise::known)
                .map(known -> known.scale().getData());
    }

    private StateSpace learningTransition(LinearModel.@Nullable Family family) {
        LinearModel.Method old = model.method();
        return with(new LinearModel.Method(old.learnsStart(), /* learnsTransition= */ true, family, old.meanField()));
    }

    private StateSpace with(LinearModel.Method method) {
        return new StateSpace(model.withMethod(method));
    }
}
