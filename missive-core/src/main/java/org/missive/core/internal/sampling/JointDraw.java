package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockFactor;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.prior.GaussianPenalty;

/** Draws all of a node's coefficients at once, by one structured factorization, and then makes each {@link Reshaping}. */
final class JointDraw implements ConditionalDraw {
    private final FactorGraph graph;
    private final CoefficientNode node;
    private final List<Reshaping> reshapings = new ArrayList<>();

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
                    reshapings.add(new Reshaping(penalty, priors));
                }
            }
        }
    }

    @Override
    public void draw(State state, Randomness random) {
        draw(state, new double[node.size()], 0, random);
    }

    /** Over-relaxes: the draw has minus the given correlation with the last, around their conditional mean. */
    void draw(State state, double[] last, double relaxation, Randomness random) {
        Information total = graph.collect(node, state).total();
        BlockFactor factor = total.factor();
        double[] white =
                Vectors.scaled(1 + relaxation, factor.whiten(total.local().shift(), total.rootShift()));
        Vectors.addScaled(white, Math.sqrt(1 - relaxation * relaxation), random.normals(node.size()));
        double[] draw = factor.colour(white);
        Vectors.addScaled(draw, -relaxation, last);
        double[] slope = reshapings.isEmpty() ? draw : total.slope(draw);
        for (Reshaping reshaping : reshapings) {
            reshaping.move(total, draw, slope, state, random);
        }
        state.set(node, node.collapsed(total.belief(factor, draw)));
    }
}
