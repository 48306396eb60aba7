package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;

/**
 * Moves the hyperparameters to the maximum of the bound, with the sites frozen and the latent nodes always at their best.
 * Coordinate ascent takes hundreds of sweeps to do this; Newton steps on the messages' gradient take about five. Far from the maximum they use the average information, and near it a curvature that BFGS refines and the next search starts with.
 */
final class HyperparameterOptimizer {
    /** Newton steps converge in about five, and in some tens where a variance runs to zero; this many means that they will not. */
    private static final int MOST_STEPS = 300;

    /** After so many steps the average information is evidently poor, and BFGS takes over. */
    private static final int MOST_INFORMED_STEPS = 20;

    /** In coordinates such as a log standard deviation. The bound is far from quadratic over a longer step. */
    private static final double LONGEST_STEP = 2;

    /** A guessed curvature may be far too large and predict too small a gain, so it must meet this share of the tolerance. */
    private static final double GUESS_MARGIN = 1e-3;

    // A failed line search counts as converged below this predicted gain, plus this share of the bound for rounding.
    private static final double CONVERGED_GAIN = 1e-4;
    private static final double ROUNDING = 1e-9;

    /** Armijo's condition: the share of the first-order gain that a step must achieve. */
    private static final double SUFFICIENT_GAIN = 1e-4;

    /** Each backtrack at least halves the step, and cuts it at most tenfold. */
    private static final int MOST_BACKTRACKS = 8;

    /** A step whose predicted gain in log evidence is above this starts too far away to learn the curvature at the optimum. */
    private static final double DISTANT_GAIN = 0.5;

    private static final double LEAST_BACKTRACK = 0.1; // the share of a step below which a parabola is no guide
    private static final double LEAST_SLOPE_SHARE = 0.1; // that an adjusted step, or a BFGS update, must keep

    private final FactorGraph graph;
    private final Coordinates coordinates;
    private final List<CovarianceCurvature> known;
    private final boolean informed;
    private double @Nullable [] inverseCurvature;
    private @Nullable Informed lastInformed;

    /** Where a search ended, the bound after each of its steps, and whether that is the maximum. */
    record Optimum(State state, List<Double> bounds, boolean reached) {}

    private record Informed(State state, double[] information) {}

    private record Point(State state, double[] place, double bound, double[] gradient) {}

    HyperparameterOptimizer(FactorGraph graph) {
        this.graph = graph;
        this.known = CovarianceCurvature.of(graph);
        this.informed = !known.isEmpty() || AverageInformation.covers(graph);
        this.coordinates = new Coordinates(graph.hyperparameters());
    }

    /** Searches from a state whose latent nodes are up to date, until the predicted gain is below the tolerance. */
    Optimum maximize(State start, double tolerance) {
        Point current = measure(start);
        List<Double> bounds = new ArrayList<>(List.of(current.bound()));
        boolean fresh = inverseCurvature == null;
        double[] metric = inverseCurvature == null ? guess(start) : inverseCurvature;
        boolean reached = false;
        for (int step = 0; step < MOST_STEPS && !reached; step++) {
            Workers.checkInterrupted();
            double[] direction = Matrices.apply(metric, current.gradient());
            double predictedGain = 0.5 * Vectors.dot(direction, current.gradient());

            if (predictedGain < (fresh && !informed ? GUESS_MARGIN : 1) * tolerance) {
                reached = true;
                break;
            }
            Point next = search(
                    current, predictedGain > DISTANT_GAIN ? adjustedStep(direction, current.gradient()) : direction);
            if (next == null) {
                reached = predictedGain < CONVERGED_GAIN + ROUNDING * Math.abs(current.bound());
                if (fresh) {
                    break;
                }
                metric = guess(current.state());
                fresh = true;
            } else {
                fresh = informed && predictedGain > DISTANT_GAIN && step < MOST_INFORMED_STEPS;
                if (fresh) {
                    metric = guess(next.state());
                } else {
                    learn(
                            metric,
                            Vectors.along(next.place(), -1, current.place()),
                            current.gradient(),
                            next.gradient());
                }
                current = next;
                bounds.add(current.bound());
            }
        }
        inverseCurvature = metric;
        return new Optimum(current.state(), bounds, reached);
    }

    /** The gradient of the bound in the coordinates, at a state whose latent nodes are up to date. */
    double[] gradient(State state) {
        return coordinates.gather(node -> gradient(node, state));
    }

    private Point measure(State state) {
        return new Point(state, coordinates.read(state), graph.bound(state), gradient(state));
    }

    private @Nullable Point search(Point from, double[] direction) {
        double slope = Vectors.dot(direction, from.gradient());
        double length = Math.min(1, LONGEST_STEP / Vectors.maxAbs(direction));
        for (int attempt = 0; attempt < MOST_BACKTRACKS; attempt++) {
            State state = from.state().copy();
            double gain;
            try {
                coordinates.move(state, Vectors.along(from.place(), length, direction));
                graph.updateLatents(state);
                gain = graph.bound(state) - from.bound();
            } catch (NotPositiveDefiniteException tooFar) {
                gain = Double.NaN;
            }
            if (gain > SUFFICIENT_GAIN * length * slope) {
                return new Point(state, coordinates.read(state), from.bound() + gain, gradient(state));
            }
            double parabolaTop = 0.5 * length * slope / (length * slope - gain);
            length *= parabolaTop > LEAST_BACKTRACK ? parabolaTop : LEAST_BACKTRACK;
        }
        return null;
    }

    /** The BFGS update of the inverse curvature, damped where the bound is linear or convex. */
    static void learn(double[] metric, double[] move, double[] gradientBefore, double[] gradientAfter) {
        double[] change = Vectors.along(gradientBefore, -1, gradientAfter);
        double least = LEAST_SLOPE_SHARE * Vectors.dot(move, gradientBefore);
        if (Vectors.dot(move, change) < least) {
            double lack = least - Vectors.dot(move, change);
            Vectors.addScaled(change, lack / Vectors.dot(move, gradientBefore), gradientBefore);
        }
        double curvature = Vectors.dot(move, change);
        double[] expected = Matrices.apply(metric, change);
        double stretch = 1 + Vectors.dot(change, expected) / curvature;
        int n = move.length;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                metric[i * n + j] +=
                        (stretch * move[i] * move[j] - move[i] * expected[j] - expected[i] * move[j]) / curvature;
            }
        }
    }

    private double[] adjustedStep(double[] direction, double[] gradient) {
        double[] adjustedStep = coordinates.gather(node -> node.adjustedStep(coordinates.part(node, direction)));
        Arrays.setAll(adjustedStep, i -> Math.max(-LONGEST_STEP, Math.min(adjustedStep[i], LONGEST_STEP)));
        return Vectors.dot(adjustedStep, gradient) > LEAST_SLOPE_SHARE * Vectors.dot(direction, gradient)
                ? adjustedStep
                : direction;
    }

    private double[] guess(State state) {
        if (!known.isEmpty()) {
            return CovarianceCurvature.metric(graph, known, state);
        }
        double[] information = AverageInformation.of(graph, state);
        lastInformed = new Informed(state, information);
        try {
            return Cholesky.of(information).inverse();
        } catch (NotPositiveDefiniteException rounding) {
            double[] diagonal = new double[coordinates.dimension()];
            Arrays.setAll(diagonal, i -> 1 / Math.max(Math.abs(information[i * diagonal.length + i]), 1));
            return Matrices.diagonal(diagonal);
        }
    }

    private <I, B extends Belief> double[] gradient(Hyperparameter<I, B> node, State state) {
        return node.gradient(state.get(node), graph.collect(node, state));
    }

    /** The standard deviation of each coordinate that the curvature learnt so far implies. */
    double[] spreads() {
        double[] metric = Objects.requireNonNull(inverseCurvature);
        double[] spreads = new double[coordinates.dimension()];
        Arrays.setAll(spreads, i -> Math.sqrt(metric[i * spreads.length + i]));
        return spreads;
    }

    /** The average information at the end of the last search, if the search has worked it out. */
    double @Nullable [] information(State optimum) {
        return lastInformed != null && lastInformed.state().equals(optimum) ? lastInformed.information() : null;
    }
}
