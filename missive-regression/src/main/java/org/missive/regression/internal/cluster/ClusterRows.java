package org.missive.regression.internal.cluster;

import java.util.List;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.JointLikelihood;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.likelihood.RemoteLikelihood;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Spelling;
import org.missive.regression.Rule;
import org.missive.regression.internal.compile.Likelihoods;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.inference.Pairings;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.stream.RowBatch;
import org.missive.regression.internal.training.BlockTies;
import org.missive.regression.internal.training.ResponseTotals;

/** A cluster's rows, all of whose sums come to the driver. Executors keep nothing between passes. */
final class ClusterRows implements RowBatch {
    /** Rough nanoseconds to start a pass on other machines. */
    private static final double LATENCY = 3e7;

    /** Rough nanoseconds for the rule of one row. */
    private static final double PER_ROW = 200;

    private final Cluster<RowBlock> cluster;
    private final RegressionModel model;
    private final Cluster.Shared<SerializedValue<RegressionModel>> shared;
    private final PatternSummary survey;

    /** Surveys the rows, for a model that has all their groups. */
    ClusterRows(Cluster<RowBlock> cluster, RegressionModel model) {
        this.cluster = cluster;
        this.model = model;
        shared = cluster.share(SerializedValue.of(model));
        survey = PatternSummary.of(cluster, shared);
    }

    long beyond() {
        return survey.beyond();
    }

    @Override
    public RegressionModel model() {
        return model;
    }

    @Override
    public BlockTies ties() {
        return survey.ties();
    }

    @Override
    public List<ResponseTotals> totals() {
        return survey.totals();
    }

    @Override
    public LikelihoodFragment fragment(Response response, Likelihoods likelihoods) {
        Nodes nodes = likelihoods.nodes();
        Remote remote = new Remote(response, nodes.coefficients(), likelihoods.rule());
        if (!response.isConjugate()) {
            return new RemoteLikelihood(nodes.coefficients(), nodes.scalars(response), remote);
        }
        Design.Sums sums = remote.ask(new Pass.Squares(), 2);
        return new GaussianLikelihood(
                nodes.coefficients(),
                nodes.noise(response),
                sums.form(sums.totals()[0]),
                remote.totals.weight(),
                sums.totals()[1]);
    }

    private final class Remote implements RemoteLikelihood.Rows {
        private final Response response;
        private final ResponseTotals totals;
        private final CoefficientNode coefficients;
        private final Cluster.Shared<SerializedValue<BlockPattern>> pattern;
        private final Rule rule;

        Remote(Response response, CoefficientNode coefficients, Rule rule) {
            this.response = response;
            this.totals = survey.totals().get(model.responses().indexOf(response));
            this.coefficients = coefficients;
            this.pattern = cluster.share(SerializedValue.of(coefficients.pattern()));
            this.rule = rule;
        }

        Design.Sums ask(Pass.Question question, int count) {
            return cluster.gather(
                            new Pass(shared, pattern, model.responses().indexOf(response), rule, question),
                            SparseSums::plus)
                    .on(coefficients.pattern(), count);
        }

        @Override
        public RemoteLikelihood.Sent start(double[] parameters) {
            return new RemoteLikelihood.Sent(ask(new Pass.Start(parameters), 0), RemoteLikelihood.Kept.NOTHING);
        }

        @Override
        public RemoteLikelihood.Sent send(State state, double[][] parameters, double[] shares) {
            Gaussian belief = state.get(coefficients);
            BlockMatrix covariance = belief.factor().localInverse();
            Pass.Refresh refresh = new Pass.Refresh(
                    belief.localMean(), covariance.panels(), covariance.packedRoot(), parameters, shares);
            return new RemoteLikelihood.Sent(ask(refresh, shares.length + 2), RemoteLikelihood.Kept.NOTHING);
        }

        private boolean isRuled() {
            return response.predictors().size() == 1;
        }

        @Override
        public boolean bounded() {
            return !isRuled() || Pairings.of(rule).bounded();
        }

        @Override
        public double scale(double[] parameters) {
            return isRuled() ? response.likelihood().density(parameters).scale() : 1;
        }

        @Override
        public List<String> description(State state) {
            return List.of(isRuled() ? Spelling.of(rule) + " rows" : JointLikelihood.DESCRIPTION);
        }

        @Override
        public CostBudget budget(State solved, CostBudget rest) {
            return rest.plusPass(LATENCY + totals.cost() + PER_ROW * totals.rows());
        }
    }
}
