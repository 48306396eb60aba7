package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.fragment.GaussianPenalty;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockFactor;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Information;

/**
 * Draws all of a node's coefficients at once, by one structured factorization. It then rescales each penalty's
 * coefficients together with their standard deviation (Yu and Meng 2011, "To center or not to center"), without which
 * a variance that may be small would move very slowly.
 */
final class JointDraw implements ConditionalDraw {
    private final FactorGraph graph;
    private final CoefficientNode node;
    private final List<Scalable> scalables = new ArrayList<>();

    /** A penalty, and the other fragments of its covariance. */
    private record Scalable(GaussianPenalty penalty, List<Fragment> priors) {}

    JointDraw(FactorGraph graph, CoefficientNode node) {
        this.graph = graph;
        this.node = node;
        for (Fragment fragment : graph.fragments()) {
            if (fragment instanceof GaussianPenalty penalty
                    && penalty.coefficients().equals(node)) {
                List<Fragment> priors = new ArrayList<>(HyperparameterDraw.neighbours(graph, penalty.covariance()));
                priors.remove(penalty);
                if (priors.stream()
                        .noneMatch(prior -> prior.edges().stream()
                                .anyMatch(edge -> edge.node().equals(node)))) {
                    scalables.add(new Scalable(penalty, priors));
                }
            }
        }
    }

    @Override
    public void draw(State state, Randomness random) {
        Information total = graph.collect(node, state).total();
        BlockFactor factor = total.factor();
        double[] draw = factor.colour(
                Vectors.along(factor.whiten(total.local().shift(), total.rootShift()), 1, random.normals(node.size())));
        double[] slope = scalables.isEmpty() ? draw : total.slope(draw);
        for (Scalable scalable : scalables) {
            rescale(scalable, total, draw, slope, state, random);
        }
        state.set(node, node.collapsed(total.belief(factor, draw)));
    }

    private static void rescale(
            Scalable scalable, Information total, double[] draw, double[] slope, State state, Randomness random) {
        CovarianceNode covariance = scalable.penalty().covariance();
        CovarianceBelief used = state.get(covariance);
        double[] place = covariance.coordinates(used);
        for (int a = 0; a < covariance.order(); a++) {
            // The penalty's own part of the messages is taken out: it is the same at every scale.
            double[] direction = new double[draw.length];
            double ownPull = 0;
            for (int start : scalable.penalty().starts()) {
                direction[start + a] = draw[start + a];
                for (int b = 0; b < covariance.order(); b++) {
                    ownPull += draw[start + a] * used.meanInverse(a, b) * draw[start + b];
                }
            }
            double[] image = total.times(direction);
            double pull = Vectors.dot(direction, slope) + ownPull;
            double bend = Math.max(
                    Vectors.dot(direction, image) - used.meanInverse(a, a) * Vectors.dot(direction, direction), 0);
            int effect = a;
            double from = place[a];
            double move = Slice.next(
                    logScale -> {
                        double change = Math.expm1(logScale);
                        place[effect] = from + logScale;
                        return change * (pull - 0.5 * bend * change)
                                + HyperparameterDraw.logDensity(covariance, place, scalable.priors(), state);
                    },
                    0,
                    1,
                    random);
            place[a] = from + move;
            Vectors.addScaled(draw, Math.expm1(move), direction);
            Vectors.addScaled(slope, -Math.expm1(move), image);
        }
        state.set(covariance, covariance.point(place));
    }
}
