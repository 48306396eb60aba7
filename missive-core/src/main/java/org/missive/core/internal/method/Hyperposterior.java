package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;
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

    /** One of a series of draws. They are independent unless they come from Markov chains. */
    default Draw draw(int index, int count, Randomness random) {
        return draw(random);
    }

    /** Equally weighted points that represent the distribution well enough for a summary. */
    default List<double[]> sample(Randomness random) {
        List<double[]> points = new ArrayList<>();
        do {
            points.add(draw(random).coordinates());
        } while (points.size() < (points.get(0).length < 45 ? 20_000 : 4000));
        return points;
    }

    /** Independent beliefs, as mean field leaves them. The state must hold one for every hyperparameter. */
    record Factorized(Coordinates coordinates, State beliefs) implements Hyperposterior {
        @Override
        public Draw draw(Randomness random) {
            return new Draw(0, coordinates.draw(beliefs, random));
        }
    }

    /** Independent beliefs within each component of a mixture, whose weights sum to one. */
    record Mixture(Coordinates coordinates, double[] weights, List<State> beliefs) implements Hyperposterior {
        @Override
        public Draw draw(Randomness random) {
            int k = 0;
            for (double left = random.uniform() - weights[0]; left > 0 && k + 1 < weights.length; ) {
                left -= weights[++k];
            }
            return new Draw(k, coordinates.draw(beliefs.get(k), random));
        }
    }

    /** The draws of Markov chains, one chain after another. Each has a component of its own. */
    record Chains(List<double[]> points) implements Hyperposterior {
        @Override
        public Draw draw(Randomness random) {
            return draw((int) (random.uniform() * points.size()), points.size(), random);
        }

        @Override
        public Draw draw(int index, int count, Randomness random) {
            int k = (int) ((long) index * points.size() / count);
            return new Draw(k, points.get(k));
        }

        @Override
        public List<double[]> sample(Randomness random) {
            return points;
        }
    }

    /** An estimate with its normal sampling distribution. A coordinate that has no standard error has variance zero. */
    record Wald(double[] estimate, double[] covariance) implements Hyperposterior {
        public Wald {
            if (covariance.length != estimate.length * estimate.length) {
                throw new IllegalArgumentException("the covariance does not fit the estimate");
            }
        }

        @Override
        public Draw draw(Randomness random) {
            int n = estimate.length;
            double[] proper = covariance.clone();
            double[] white = random.normals(n);
            for (int j = 0; j < n; j++) {
                if (proper[j * n + j] == 0) {
                    proper[j * n + j] = 1;
                    white[j] = 0;
                }
            }
            return new Draw(
                    0, Vectors.along(estimate, 1, Cholesky.inPlace(proper).timesLower(white)));
        }
    }
}
