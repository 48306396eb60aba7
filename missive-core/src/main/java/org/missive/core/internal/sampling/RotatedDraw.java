package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.GaussianPrior;

/**
 * Draws the coefficients block by block on a {@link Rotation}, with no factorization. A block's coefficients are
 * independent given the others, so its variance is drawn first with them integrated out. The prior of the unpenalized
 * coefficients, which the rotation would tie to every block, enters by a Metropolis step that almost always accepts.
 */
final class RotatedDraw implements ConditionalDraw {
    /** The most of the unpenalized coefficients' precision, in all, that their prior may supply. */
    private static final double WEAK = 0.2;

    private final Rotation rotation;
    private final CoefficientNode node;
    private final SteadyRows rows;
    private final List<CollapsedVariance> variances = new ArrayList<>();
    private final List<GaussianPrior.Part> parts = new ArrayList<>();

    /** For each part of the prior, its combination's weights on z, over its standard deviation. */
    private final double[][] partWeights;

    private final Function<State, double[]> shifts;
    private final Slot<double[]> rotated = () -> new double[0];

    private RotatedDraw(FactorGraph graph, CoefficientNode node, SteadyRows rows, Rotation rotation) {
        this.rotation = rotation;
        this.node = node;
        this.rows = rows;
        for (GaussianPenalty penalty : rotation.penalties) {
            Optional.ofNullable(CollapsedVariance.of(graph, penalty)).ifPresent(variances::add);
        }
        for (Fragment fragment : HyperparameterDraw.neighbours(graph, node)) {
            parts.addAll(fragment instanceof GaussianPrior prior ? prior.parts() : List.of());
        }
        partWeights = parts.stream()
                .map(part -> Arrays.stream(rotation.directions)
                        .mapToDouble(direction -> part.combination().dot(direction) / part.sd())
                        .toArray())
                .toArray(double[][]::new);
        shifts = rows.shift(local -> rotation.pullBack(node.transform().pullBack(local, 0)));
    }

    /** The draws of the coefficients and of their variances; none unless the graph has a rotation and the prior is weak. */
    static Map<Node<?, ?>, ConditionalDraw> of(
            FactorGraph graph, CoefficientNode node, SteadyRows rows, State typical) {
        Rotation rotation = Rotation.of(graph, node, rows.fragment(), rows.sums());
        if (rotation == null) {
            return Map.of();
        }
        RotatedDraw draw = new RotatedDraw(graph, node, rows, rotation);
        double share = 0;
        for (double[] weights : draw.partWeights) {
            for (int j : rotation.free) {
                share += weights[j] * weights[j] / (rows.weight(typical) * rotation.precision[j][j]);
            }
        }
        Map<Node<?, ?>, ConditionalDraw> draws = new HashMap<>(Map.of(node, draw));
        draw.variances.forEach(variance -> draws.put(variance.prior().variance(), Gibbs.DRAWN));
        return share < WEAK && draw.variances.size() == rotation.penalties.size() ? draws : Map.of();
    }

    @Override
    public void draw(State state, Randomness random) {
        Gaussian before = state.get(node);
        double[] z = state.get(rotated).length == 0 ? rotation.fromModel(before.mean()) : state.get(rotated);
        double[] shift = shifts.apply(state);
        for (int b = 0; b < variances.size(); b++) {
            z = drawBlock(rotation.penalties.get(b).starts(), variances.get(b), z, shift, state, random);
        }
        z = drawBlock(rotation.free, null, z, shift, state, random);
        state.set(rotated, z);
        double[] model = rotation.toModel(z);
        state.set(
                node, new Gaussian(before.factor(), model, node.transform().toLocal(model, 0), /* collapsed= */ true));
    }

    private double[] drawBlock(
            int[] block,
            @Nullable CollapsedVariance variance,
            double[] z,
            double[] shift,
            State state,
            Randomness random) {
        double weight = rows.weight(state);
        double[] precisions = new double[block.length];
        double[] variates = new double[block.length];
        boolean tied = variance != null && variances.size() > 1;
        for (int k = 0; k < block.length; k++) {
            double[] row = rotation.precision[block[k]];
            precisions[k] = weight * Math.max(row[block[k]], 0);
            variates[k] = weight * (shift[block[k]] - (tied ? Vectors.dot(row, z) - row[block[k]] * z[block[k]] : 0));
        }
        double before = variance == null ? 0 : variance.precision(state);
        double logSd = variance == null ? Double.POSITIVE_INFINITY : variance.next(precisions, variates, state, random);
        double penalty = Math.exp(-2 * logSd);
        double[] next = z.clone();
        for (int k = 0; k < block.length; k++) {
            double score = SteadyRows.score(z[block[k]], precisions[k] + before, variates[k]);
            next[block[k]] = rows.next(precisions[k] + penalty, variates[k], score, random);
        }
        if (!(logPrior(next) - logPrior(z) > -random.exponential())) {
            return z;
        }
        if (variance != null) {
            variance.set(state, logSd);
        }
        return next;
    }

    private double logPrior(double[] z) {
        double sum = 0;
        for (int k = 0; k < partWeights.length; k++) {
            double score = Vectors.dot(partWeights[k], z)
                    - parts.get(k).mean() / parts.get(k).sd();
            sum -= 0.5 * score * score;
        }
        return sum;
    }
}
