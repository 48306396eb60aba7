package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rule.RowRule;
import org.missive.core.internal.rule.SelfConsistent;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.inference.Pairings;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.stream.Batch;

/** One pass over a cluster's rows. Each block makes the ordinary fragment of its own rows, and sends that one's sums. */
record Pass(
        Cluster.Shared<Travelling<Model>> model, Cluster.Shared<Travelling<BlockPattern>> pattern, Question question)
        implements Cluster.Job<RowBlock, SparseSums> {
    /** What is asked of the rows. */
    sealed interface Question extends Serializable {
        SparseSums answer(CoefficientNode node, RowLikelihood.Rows rows);
    }

    /** The sums of Gaussian rows. The totals are their constant and Σ log w. */
    record Squares() implements Question {
        @Override
        public SparseSums answer(CoefficientNode node, RowLikelihood.Rows rows) {
            GaussianLikelihood summed = GaussianLikelihood.of(
                    node, new CovarianceNode(1, 1), rows.design(), rows.responses(), Workers.SERIAL);
            return SparseSums.of(summed.sums(), summed.sums().constant(), summed.logWeights());
        }
    }

    /** The first messages of other rows. */
    record Start(Rule rule, double[] parameters) implements Question {
        @Override
        public SparseSums answer(CoefficientNode node, RowLikelihood.Rows rows) {
            RowLikelihood.Rows held = new RowLikelihood.Rows(
                    rows.design(), rows.responses(), none -> rows.family().apply(parameters));
            return SparseSums.of(likelihood(node, held, rule).initial().sums());
        }
    }

    /** Their messages at a belief, whose covariance has a packed root. */
    record Refresh(Rule rule, double[] mean, double[] panels, double[] root, double[][] parameters, double[] shares)
            implements Question {
        @Override
        public SparseSums answer(CoefficientNode node, RowLikelihood.Rows rows) {
            BlockMatrix covariance = BlockMatrix.unpack(node.pattern(), panels, root);
            Matrices.mirror(covariance.root(), node.pattern().rootSize());
            Density[] densities = Arrays.stream(parameters).map(rows.family()).toArray(Density[]::new);
            Design.Sums sums = likelihood(node, rows, rule)
                    .sendByRow(mean, covariance, densities, shares, new double[0], new double[0]);
            return SparseSums.of(sums.form(0), sums.totals());
        }
    }

    private static RowLikelihood likelihood(CoefficientNode node, RowLikelihood.Rows rows, Rule rule) {
        RowRule plain = Pairings.of(rule);
        return new RowLikelihood(
                node, List.of(), rows, plain.usesCavities() ? new SelfConsistent(plain) : plain, Workers.SERIAL);
    }

    @Override
    public SparseSums of(RowBlock block) {
        Model frozen = model.get().open();
        CoefficientNode node =
                new CoefficientNode(pattern.get().open(), frozen.layout().transform());
        Batch batch = Objects.requireNonNull(Batch.of(frozen, block.frame()));
        Design design = new Design(batch.rows(), batch.strips().get(0), node.pattern());
        return question.answer(
                node,
                new RowLikelihood.Rows(
                        design, batch.responses(), frozen.response().likelihood()::density));
    }
}
