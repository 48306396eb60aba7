package org.missive.core.internal.schedule;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;

/**
 * Speeds up a schedule that crawls, as variances do when their states are hidden. After two sweeps it extrapolates along the
 * parabola through the three states, sweeps once more, and keeps the result if it is better. This is Varadhan and
 * Roland's SQUAREM.
 */
public record Extrapolation(Extrapolation.Plain plain) implements Schedule {
    private static final double LONGEST_MOVE = 2; // in coordinates, over which the iteration is near linear
    private static final int TRIES = 3; // shorter ones before a plain sweep is kept

    /** How much of an objective that is no bound an extrapolation may lose. */
    private static final double SLACK = 0.1;

    /** A schedule whose states can be combined. */
    public interface Plain extends Schedule {
        /** The coordinates, free of units, by which an extrapolation's length is chosen. */
        double[] position(State state);

        /** A consistent state at a weighted sum of three. The weights sum to one, and one is negative. */
        State blend(List<State> states, double[] weights);
    }

    @Override
    public void sweep(State state, double length) {
        State start = state.copy();
        plain.sweep(state, length);
        State middle = state.copy();
        plain.sweep(state, length);
        double[] first = Vectors.along(plain.position(middle), -1, plain.position(start));
        double[] second = Vectors.along(plain.position(state), -1, plain.position(middle));
        double[] curvature = Vectors.along(second, -1, first);
        double reach = Math.min(
                Math.sqrt(Vectors.dot(first, first) / Vectors.dot(curvature, curvature)),
                LONGEST_MOVE / Vectors.maxAbs(first));
        double least = reach > 1 ? plain.objective(state) - (bounded() ? 0 : SLACK) : 0;
        for (int tries = 0; tries < TRIES && reach > 1 && Double.isFinite(reach); tries++, reach /= 3) {
            double[] weights = {(1 - reach) * (1 - reach), 2 * reach * (1 - reach), reach * reach};
            State landed = land(List.of(start, middle, state), weights, length, least);
            if (landed != null) {
                state.adopt(landed);
                return;
            }
        }
    }

    @Override
    public double objective(State state) {
        return plain.objective(state);
    }

    @Override
    public boolean bounded() {
        return plain.bounded();
    }

    private @Nullable State land(List<State> states, double[] weights, double length, double least) {
        try {
            State landed = plain.blend(states, weights);
            plain.sweep(landed, length);
            return plain.objective(landed) > least ? landed : null;
        } catch (NotPositiveDefiniteException tooFar) {
            return null;
        }
    }

    /** The weighted sum of an array that each state gives. */
    public static double[] sum(List<State> states, double[] weights, Function<State, double[]> part) {
        double[] sum = Vectors.scaled(weights[0], part.apply(states.get(0)));
        for (int k = 1; k < weights.length; k++) {
            Vectors.addScaled(sum, weights[k], part.apply(states.get(k)));
        }
        return sum;
    }
}
