package org.missive.core.internal.exact;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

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
     * @param family gives the density at the hyperparameters' coordinates
     */
    public record Rows(
            Design design, Responses responses, Function<double[], Density> family, QuadraticForm messages) {}

    /** The Gaussian at one value of the hyperparameters, with log Z. */
    record Slice(double[] place, Gaussian gaussian, double logMass) {}

    /** A value of all unknowns, with the misfit and its gradient in the scores. */
    record Position(Slice slice, double[] scores, double[] local, double misfit, double[] gradient) {
        /** The log density, less the scores' own term. */
        double height() {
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
        return 10 * coefficients.footprint()
                + (rows == null
                        ? 0
                        : rows.design().rows()
                                * (50.0 + 6 * rows.design().strips().size()));
    }

    /** The slice at some coordinates, or null where the arithmetic gives out. */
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
        Density density = given.family().apply(slice.place());
        double[] gradient = given.messages().precision().times(local);
        double messages = given.messages().constant()
                + Vectors.dot(given.messages().shift(), local)
                - 0.5 * Vectors.dot(gradient, local);
        Vectors.addScaled(gradient, -1, given.messages().shift());
        Row row = new Row();
        double[] logLikelihood = given.design().scan(Workers.SERIAL, 1, () -> (tile, totals) -> {
            tile.predict(local);
            for (int r = 0; r < tile.count(); r++) {
                given.responses().load(tile.firstRow() + r, row);
                density.evaluate(row, tile.mean(r) + row.offset);
                totals[0] += row.weight * (row.value + density.constant(row));
                tile.send(r, 0, row.weight * row.slope);
            }
            tile.addShifts(gradient);
        });
        double[] white = slice.gaussian()
                .factor()
                .whiten(gradient, new double[coefficients.transform().modelSize()]);
        return new Position(slice, scores, local, logLikelihood[0] - messages, white);
    }

    double[] quantities(Position position, Quantities wanted) {
        return wanted.of(position.slice().place(), model(position.slice(), position.scores()), position.local());
    }

    private static double[] model(Slice slice, double[] scores) {
        return Vectors.along(
                slice.gaussian().mean(), 1, slice.gaussian().factor().colour(scores));
    }
}
