package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.fragment.GaussianLikelihood;
import org.missive.core.internal.fragment.GaussianPenalty;
import org.missive.core.internal.fragment.GaussianPrior;
import org.missive.core.internal.fragment.ScalePrior;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;

/**
 * Draws the coefficients block by block on a {@link Rotation}, with no factorization. A block's coefficients are
 * independent given the others, so its variance is drawn first with them integrated out. The prior of the unpenalized
 * coefficients, which the rotation would tie to every block, enters by a Metropolis step that almost always accepts.
 */
public final class RotatedDraw implements ConditionalDraw {
    /** The most of the unpenalized coefficients' precision, in all, that their prior may supply. */
    private static final double WEAK = 0.2;

    private final Rotation rotation;
    private final CoefficientNode node;
    private final Fragment likelihood;
    private final List<ScalePrior> scalePriors = new ArrayList<>();
    private final List<GaussianPrior.Part> parts = new ArrayList<>();

    /** For each part of the prior, its combination's weights on z, over its standard deviation. */
    private final double[][] partWeights;

    private final double[] steadyShift;
    private final Slot<double[]> rotated = () -> new double[0];

    private RotatedDraw(FactorGraph graph, CoefficientNode node, Fragment likelihood, Rotation rotation) {
        this.rotation = rotation;
        this.node = node;
        this.likelihood = likelihood;
        for (GaussianPenalty penalty : rotation.penalties) {
            List<Fragment> neighbours = HyperparameterDraw.neighbours(graph, penalty.covariance());
            if (neighbours.size() == 2 && neighbours.get(1) instanceof ScalePrior prior) {
                scalePriors.add(prior);
            }
        }
        for (Fragment fragment : HyperparameterDraw.neighbours(graph, node)) {
            parts.addAll(fragment instanceof GaussianPrior prior ? prior.parts() : List.of());
        }
        partWeights = parts.stream()
                .map(part -> Arrays.stream(rotation.directions)
                        .mapToDouble(direction -> part.combination().dot(direction) / part.sd())
                        .toArray())
                .toArray(double[][]::new);
        steadyShift = likelihood instanceof GaussianLikelihood rows ? shift(rows.sums()) : new double[0];
    }

    /** The sampler, or null unless the rows' precision is steady, the graph has a rotation and the prior is weak. */
    public static @Nullable RotatedDraw of(FactorGraph graph, CoefficientNode node, Fragment likelihood, State near) {
        QuadraticForm rows = likelihood instanceof GaussianLikelihood gaussian
                ? gaussian.sums()
                : likelihood instanceof LatentRows latent && latent.isSteady() ? latent.initial() : null;
        Rotation rotation = rows == null ? null : Rotation.of(graph, node, likelihood, rows);
        if (rotation == null) {
            return null;
        }
        RotatedDraw draw = new RotatedDraw(graph, node, likelihood, rotation);
        double share = 0;
        for (double[] weights : draw.partWeights) {
            for (int j : rotation.free) {
                share += weights[j] * weights[j] / (draw.weight(near) * rotation.precision[j][j]);
            }
        }
        return share < WEAK && draw.scalePriors.size() == rotation.penalties.size() ? draw : null;
    }

    @Override
    public void draw(State state, Randomness random) {
        Gaussian before = state.get(node);
        double[] z = state.get(rotated).length == 0 ? rotation.fromModel(before.mean()) : state.get(rotated);
        double[] shift = likelihood instanceof LatentRows latent ? shift(state.get(latent)) : steadyShift;
        for (int b = 0; b < scalePriors.size(); b++) {
            z = drawBlock(rotation.penalties.get(b).starts(), scalePriors.get(b), z, shift, state, random);
        }
        z = drawBlock(rotation.free, null, z, shift, state, random);
        state.set(rotated, z);
        double[] model = rotation.toModel(z);
        state.set(node, new Gaussian(before.factor(), model, node.transform().toLocal(model, 0), true));
    }

    private double[] drawBlock(
            int[] block, @Nullable ScalePrior prior, double[] z, double[] shift, State state, Randomness random) {
        double weight = weight(state);
        double[] precisions = new double[block.length];
        double[] pulls = new double[block.length];
        boolean tied = prior != null && scalePriors.size() > 1;
        for (int k = 0; k < block.length; k++) {
            double[] row = rotation.precision[block[k]];
            precisions[k] = weight * Math.max(row[block[k]], 0);
            pulls[k] = weight * (shift[block[k]] - (tied ? Vectors.dot(row, z) - row[block[k]] * z[block[k]] : 0));
        }
        double logSd = prior == null
                ? Double.POSITIVE_INFINITY
                : Slice.next(
                        place -> integrated(place, precisions, pulls)
                                + place
                                + prior.logDensity().applyAsDouble(Math.exp(place)),
                        0.5 * state.get(prior.variance()).meanLogDeterminant(),
                        1.5,
                        random);
        double penalty = Math.exp(-2 * logSd);
        double[] next = z.clone();
        for (int k = 0; k < block.length; k++) {
            double precision = precisions[k] + penalty;
            next[block[k]] = (pulls[k] + Math.sqrt(precision) * random.normal()) / precision;
        }
        if (!(logPrior(next) - logPrior(z) > -random.exponential())) {
            return z;
        }
        if (prior != null) {
            state.set(prior.variance(), prior.variance().point(new double[] {logSd}));
        }
        return next;
    }

    /** The log likelihood of a block's log standard deviation, with its coefficients integrated out. */
    private static double integrated(double logSd, double[] precisions, double[] pulls) {
        double variance = Math.exp(2 * logSd);
        double sum = 0;
        double product = 1;
        for (int k = 0; k < pulls.length; k++) {
            double inflation = 1 + variance * precisions[k];
            sum += pulls[k] * pulls[k] * variance / inflation;
            product *= inflation;
            if (product > 1e150) {
                sum -= Math.log(product);
                product = 1;
            }
        }
        return 0.5 * (sum - Math.log(product));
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

    private double weight(State state) {
        return likelihood instanceof GaussianLikelihood rows
                ? state.get(rows.noise()).meanInverse(0, 0)
                : 1;
    }

    private double[] shift(QuadraticForm rows) {
        return rotation.pullBack(node.transform().pullBack(rows.shift(), 0));
    }
}
