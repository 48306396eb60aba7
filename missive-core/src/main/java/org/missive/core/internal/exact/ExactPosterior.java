package org.missive.core.internal.exact;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.NonConjugateLikelihood;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;

/**
 * The exact posterior, in coordinates in which a good fit makes it simple: the hyperparameters h, and standard scores z
 * of the coefficients θ under the Gaussian that the fit's row messages t give at h. With Z(h) that Gaussian's mass,
 *
 * <pre>log p(h, z) = log Z(h) − ½ |z|² + [log p(y | θ, h) − log t(θ)]</pre>
 *
 * The last term is the misfit. It is zero for Gaussian rows.
 *
 * @param frozen the graph with the rows standing as their messages
 * @param start a state from which to move the hyperparameters
 * @param rows null if the messages are exact
 */
public record ExactPosterior(
        FactorGraph frozen,
        CoefficientNode coefficients,
        State start,
        @Nullable Rows rows) {
    /**
     * Rows whose messages are approximate.
     *
     * @param messages the sum of them all
     * @param cost rough nanoseconds for their log likelihood
     */
    public record Rows(List<NonConjugateLikelihood> likelihoods, QuadraticForm messages, double cost) {}

    /** The Gaussian at one value of the hyperparameters, with log Z. */
    record Slice(double[] place, Gaussian gaussian, double logMass) {}

    /** A value of all unknowns, with the misfit and its gradient in the scores. */
    record Position(Slice slice, double[] scores, double[] local, double misfit, double[] gradient) {
        /** The log density, less the scores' own term. */
        double logDensity() {
            return slice.logMass() + misfit;
        }
    }

    /** What to keep of a draw, given its hyperparameters' coordinates, model coefficients and local coefficients. */
    @FunctionalInterface
    public interface Quantities {
        double[] of(double[] coordinates, double[] model, double[] local);
    }

    /** Rough nanoseconds for one {@link #at}. */
    double positionCost() {
        return 10 * coefficients.footprint() + (rows == null ? 0 : rows.cost());
    }

    /** The slice at some coordinates, or null if the precision is not positive definite. */
    @Nullable
    Slice slice(double[] place) {
        State state = start.copy();
        new Coordinates(frozen.hyperparameters()).pin(state, place);
        try {
            frozen.updateLatents(state);
        } catch (NotPositiveDefiniteException tooFar) {
            return null;
        }
        return new Slice(place, state.get(coefficients), frozen.collapsedBound(state));
    }

    Position at(Slice slice, double[] scores) {
        double[] local = coefficients
                .transform()
                .toLocal(model(slice, scores), coefficients.pattern().rootStart());
        if (rows == null) {
            return new Position(slice, scores, local, 0, new double[scores.length]);
        }
        Rows given = rows;

        double[] gradient = given.messages().precision().times(local);
        double messages = given.messages().constant()
                + Vectors.dot(given.messages().shift(), local)
                - 0.5 * Vectors.dot(gradient, local);
        Vectors.addScaled(gradient, -1, given.messages().shift());
        Coordinates coordinates = new Coordinates(frozen.hyperparameters());
        double logLikelihood = 0;
        for (NonConjugateLikelihood likelihood : given.likelihoods()) {
            double[] values = likelihood.parameters().stream()
                    .mapToDouble(node -> node.range().value(coordinates.part(node, slice.place())[0]))
                    .toArray();
            logLikelihood += likelihood.logLikelihood(local, values, gradient);
        }
        double[] white = slice.gaussian()
                .factor()
                .whiten(gradient, new double[coefficients.transform().modelSize()]);
        return new Position(slice, scores, local, logLikelihood - messages, white);
    }

    double[] quantities(Position position, Quantities wanted) {
        return wanted.of(position.slice().place(), model(position.slice(), position.scores()), position.local());
    }

    private static double[] model(Slice slice, double[] scores) {
        return Vectors.along(
                slice.gaussian().mean(), 1, slice.gaussian().factor().colour(scores));
    }
}
