package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Randomness;

/** The joint posterior of a graph's hyperparameters, as a source of draws. */
public interface Hyperposterior {
    /**
     * Values of the hyperparameters.
     *
     * @param component the component of the latent nodes' mixture that goes with them
     */
    record Draw(int component, double[] coordinates) {}

    Draw draw(Randomness random);

    /** Equally weighted points that represent the distribution well enough for a summary. */
    default List<double[]> sample(Randomness random) {
        List<double[]> points = new ArrayList<>();
        for (int i = 0; i < 20_000; i++) {
            points.add(draw(random).coordinates());
        }
        return points;
    }

    /** Independent beliefs, as mean field leaves them. The state must hold one for every hyperparameter. */
    record Factorized(Coordinates coordinates, State beliefs) implements Hyperposterior {
        @Override
        public Draw draw(Randomness random) {
            return new Draw(0, coordinates.draw(beliefs, random));
        }
    }
}
