package org.missive.core.internal.method;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.numerics.FiniteDifferences;
import org.missive.core.internal.prior.HeldCoefficients;

/** Finds the maximum of a graph's objective with point beliefs, and the observed information there. */
public final class MaximumLikelihood {
    /** The step of second differences, in rough standard errors. */
    private static final double STEP = 0.04;

    // Gains in log likelihood at which the search by messages ends: without sites, with them, and as a start for
    // differences.
    private static final double CONJUGATE_TOLERANCE = 1e-7;
    private static final double SITE_TOLERANCE = 1e-6;
    private static final double START_TOLERANCE = 0.05;
    private static final double FORGIVEN_LOSS = 1e-5; // of log likelihood in the last Newton step: the sites' own noise
    private static final double SEARCH_TOLERANCE = 1e-9; // the gain in log likelihood that gives four figures

    /** Where the objective's gradient comes from. Messages give it only if the objective is stationary in the sites. */
    public enum Gradients {
        FROM_MESSAGES,
        BY_DIFFERENCES
    }

    private final Profile profile;
    private final double[] origin;

    /** Carries a place in rough standard errors to the estimates' own units. */
    private final double[] axes;

    private double highest = Double.NEGATIVE_INFINITY;

    /**
     * The estimates.
     *
     * @param heldCovariance that of the held coefficients; empty if it was not needed or does not exist
     */
    public record Result(Run run, Hyperposterior.Wald hyperparameters, double[] heldCovariance) {}

    private MaximumLikelihood(FactorGraph graph, @Nullable HeldCoefficients held, Mode mode) {
        State state = mode.run().state();
        profile = new Profile(graph, held, mode.run());
        origin = profile.place(state);
        int n = origin.length;
        int leading = profile.leading();
        axes = new double[n * n];
        if (held != null) {
            double[] lower = Cholesky.of(held.covariance(
                            graph.collect(held.coefficients(), state).total().belief()))
                    .lower();
            for (int i = 0; i < leading; i++) {
                System.arraycopy(lower, i * leading, axes, i * n, leading);
            }
        }
        for (int j = leading; j < n; j++) {
            axes[j * n + j] = Math.min(mode.spreads()[j - leading], 1);
        }
    }

    /**
     * Runs a graph that has no priors on its hyperparameters.
     *
     * @param held its held coefficients, if their information is wanted too
     *
     */
    public static Result run(
            FactorGraph graph, @Nullable HeldCoefficients held, Gradients gradients, State start, Progress progress) {
        boolean stationary = gradients == Gradients.FROM_MESSAGES;
        Mode mode = Mode.find(
                graph,
                start,
                graph.sites().isEmpty() ? CONJUGATE_TOLERANCE : stationary ? SITE_TOLERANCE : START_TOLERANCE,
                progress);
        progress.report("standard errors", 0);
        MaximumLikelihood method = new MaximumLikelihood(graph, held, mode);
        return stationary ? method.polish(mode.run()) : method.search(mode.run());
    }

    /** Differences the gradient, and spends the result on one Newton step as well. */
    private Result polish(Run run) {
        int n = origin.length;
        double[] covariance = invert(FiniteDifferences.ofGradients(this::gradient, new double[n], STEP));
        double[] step = Matrices.apply(covariance, gradient(new double[n]));
        State state = Vectors.maxAbs(step) < 0.5 ? profile.solved(placeOf(step), Passes.Messages.ALL) : null;
        boolean better = state != null && profile.logDensity(state) > run.objective() - FORGIVEN_LOSS;
        return result(
                state != null && better ? new Run(state, profile.logDensity(state), run.trace(), run.outcome()) : run,
                covariance);
    }

    private Result search(Run start) {
        FiniteDifferenceOptimizer search = new FiniteDifferenceOptimizer(this::logDensity);
        FiniteDifferenceOptimizer.Optimum top = search.maximize(new double[origin.length], SEARCH_TOLERANCE);
        State state = profile.solved(placeOf(top.place()), Passes.Messages.ALL);
        if (state == null) {
            throw new NotPositiveDefiniteException();
        }
        List<Double> trace = top.trace().size() > 1 ? top.trace() : start.trace();
        return result(
                new Run(state, profile.logDensity(state), trace, top.outcome()),
                invert(search.information(top.place(), STEP)));
    }

    private Result result(Run run, double[] scaledCovariance) {
        int n = origin.length;
        int leading = profile.leading();
        double[] covariance = n == 0 ? axes : Matrices.sandwich(axes, scaledCovariance);
        boolean determined = IntStream.range(0, leading).allMatch(j -> scaledCovariance[j * n + j] > 0);
        return InformationMatrix.result(
                run, Arrays.copyOfRange(profile.place(run.state()), leading, n), covariance, determined);
    }

    /** Takes information in rough standard errors. */
    private double[] invert(double[] information) {
        int n = origin.length;
        double[] floors = new double[n];
        Arrays.setAll(
                floors, j -> InformationMatrix.FLAT * (j < profile.leading() ? 1 : axes[j * n + j] * axes[j * n + j]));
        return InformationMatrix.invert(information, floors);
    }

    private double logDensity(double[] scaled) {
        State state = profile.solved(placeOf(scaled), Passes.Messages.TO_LATENTS);
        double logValue = profile.logDensity(state);
        if (state != null && logValue > highest) {
            highest = logValue;
            profile.startFrom(state);
        }
        return logValue;
    }

    private double[] gradient(double[] scaled) {
        return scaled.length == 0
                ? scaled
                : Matrices.apply(Matrices.transpose(axes), profile.gradient(placeOf(scaled)));
    }

    private double[] placeOf(double[] scaled) {
        return Vectors.along(origin, 1, Matrices.apply(axes, scaled));
    }
}
