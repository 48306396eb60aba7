package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.RootTransform;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.core.internal.prior.InverseWishartPrior;
import org.missive.core.internal.prior.IteratedInverseWishart;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.RandomDesign;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

/** A Gaussian mixed model on a random design, with every kind of conjugate fragment. */
final class MixedGraph {
    final RandomDesign random;
    final double[] y;
    final CovarianceNode slopes = new CovarianceNode(2, 1);
    final CovarianceNode crossed = CovarianceNode.variance();
    final CovarianceNode noise = CovarianceNode.variance();
    final int size;
    final int slopeColumns;
    final List<Fragment> conditional = new ArrayList<>();
    final FactorGraph graph;

    MixedGraph(long seed, int rows) {
        random = new RandomDesign(seed, rows, 1);
        Design design = random.design;
        size = design.pattern().columns();
        slopeColumns = design.pattern().rootStart();
        Randomness draws = new Randomness(seed);
        y = Vectors.along(Matrices.apply(random.dense.getDDRM().data, draws.normals(size)), 0.5, draws.normals(rows));
        CoefficientNode node = new CoefficientNode(design.pattern(), RootTransform.identity(size - slopeColumns));
        conditional.add(GaussianLikelihood.of(node, noise, design, Responses.of(y), Workers.SERIAL));
        conditional.add(new GaussianPrior(
                node,
                IntStream.range(slopeColumns, size - 5)
                        .mapToObj(i -> GaussianPrior.Part.on(i, 0.5, 2))
                        .toList()));
        conditional.add(new GaussianPenalty(
                node, IntStream.range(0, slopeColumns / 2).map(g -> 2 * g).toArray(), slopes));
        conditional.add(
                new GaussianPenalty(node, IntStream.range(size - 5, size).toArray(), crossed));
        List<Fragment> fragments = new ArrayList<>(conditional);
        fragments.addAll(IteratedInverseWishart.huangWand(slopes, 2, 1, 3));
        fragments.addAll(IteratedInverseWishart.huangWand(crossed, 1, 5));
        fragments.add(new InverseWishartPrior(noise, 2, new double[] {1}));
        graph = new FactorGraph(fragments, List.of(slopes, crossed, noise));
    }
}
