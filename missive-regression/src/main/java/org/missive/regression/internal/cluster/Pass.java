package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Objects;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.likelihood.RowSums;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.compile.Likelihoods;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.training.EncodedRows;

/** One pass over the rows of one response. Each block makes the ordinary fragment of its own rows, and sends that one's sums. */
record Pass(
        Cluster.Shared<SerializedValue<RegressionModel>> model,
        Cluster.Shared<SerializedValue<BlockPattern>> pattern,
        int response,
        Rule rule,
        Question question)
        implements Cluster.Job<RowBlock, SparseSums> {
    /** What is asked of the rows. */
    sealed interface Question extends Serializable {
        SparseSums answer(LikelihoodFragment rows);
    }

    /** The sums of conjugate rows. The totals are their constant and Σ log w. */
    record Squares() implements Question {
        @Override
        public SparseSums answer(LikelihoodFragment rows) {
            RowSums sums = rows.sums(new State());
            return SparseSums.of(
                    sums.form(),
                    sums.form().constant(),
                    Objects.requireNonNull(sums.squares()).logWeights());
        }
    }

    /** The first messages of other rows. */
    record Start(double[] parameters) implements Question {
        @Override
        public SparseSums answer(LikelihoodFragment rows) {
            return SparseSums.of(
                    Objects.requireNonNull(rows.exact()).start(parameters).form(0));
        }
    }

    /** Their messages at a belief, whose covariance has a packed root. */
    record Refresh(double[] mean, double[] panels, double[] root, double[][] parameters, double[] shares)
            implements Question {
        @Override
        public SparseSums answer(LikelihoodFragment rows) {
            BlockPattern pattern = rows.coefficients().pattern();
            BlockMatrix covariance = BlockMatrix.unpack(pattern, panels, root);
            Matrices.mirror(covariance.root(), pattern.rootSize());
            Design.Sums sums = Objects.requireNonNull(rows.exact()).send(mean, covariance, parameters, shares);
            return SparseSums.of(sums.form(0), sums.totals());
        }
    }

    @Override
    public SparseSums of(RowBlock block) {
        RegressionModel frozen = model.get().open();
        Likelihoods likelihoods =
                new Likelihoods(Nodes.withoutPriors(frozen, pattern.get().open()), rule, Workers.SERIAL);
        EncodedRows rows = block.encoded(frozen);
        return rows.of(frozen.responses().get(response))
                .map(own -> question.answer(likelihoods.of(own, rows, note -> {})))
                .orElse(new SparseSums(new int[0], new double[0]));
    }
}
