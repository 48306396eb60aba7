package org.missive.core.internal.prior;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;

/**
 * A normal prior on coefficients, written as independent normal priors on as many combinations of them:
 *
 * <pre>aₖᵀθ ~ N(mₖ, sₖ²),    log f = log|A| − Σₖ [log sₖ + ½ log 2π + ½ (aₖᵀθ − mₖ)²/sₖ²]</pre>
 *
 * Any multivariate normal has this form with A triangular, so |A| is the product of each part's weight on its own coefficient.
 * The message to θ has precision Σ aₖaₖᵀ/sₖ² and shift Σ aₖmₖ/sₖ².
 */
public record GaussianPrior(CoefficientNode coefficients, List<Part> parts) implements Fragment {
    /** The prior of one model coefficient, put on a combination that includes it. */
    public record Part(int coefficient, SparseVector combination, double mean, double sd) {
        public static Part on(int coefficient, double mean, double sd) {
            return new Part(coefficient, SparseVector.of(coefficient, 1), mean, sd);
        }

        double ownWeight() {
            return combination.values()[Arrays.binarySearch(combination.indices(), coefficient)];
        }
    }

    public GaussianPrior {
        parts = List.copyOf(parts);
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(coefficients, (state, inbox) -> send(inbox)));
    }

    private void send(CoefficientNode.Inbox inbox) {
        for (Part part : parts) {
            int[] indices = part.combination().indices();
            double[] weights = part.combination().values();
            double precision = 1 / (part.sd() * part.sd());
            for (int a = 0; a < indices.length; a++) {
                inbox.addShift(indices[a], precision * weights[a] * part.mean());
                for (int b = a; b < indices.length; b++) {
                    inbox.addPrecision(indices[a], indices[b], precision * weights[a] * weights[b]);
                }
            }
        }
    }

    @Override
    public double expectedLogFactor(State state) {
        Gaussian belief = state.get(coefficients);
        double sum = 0;
        for (Part part : parts) {
            double gap = part.combination().dot(belief.mean()) - part.mean();
            double square = (gap * gap + belief.variance(part.combination())) / (part.sd() * part.sd());
            sum += Math.log(Math.abs(part.ownWeight()) / part.sd()) - 0.5 * (Normal.LOG_TWO_PI + square);
        }
        return sum;
    }
}
