package org.missive.regression.internal.cluster;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.Effort;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.RemoteLikelihood;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.inference.Pairings;
import org.missive.regression.internal.inference.RemoteRows;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.stream.Intake;

/** A cluster's rows, all of whose sums come to the driver. Executors keep nothing between passes. */
final class ClusterRows implements Intake {
    /** Rough nanoseconds to start a pass on other machines, and for the rule of one row. */
    private static final double LATENCY = 3e7;

    private static final double PER_ROW = 200;

    private final Cluster<RowBlock> cluster;
    private final Model model;
    private final long rows;
    private final Cluster.Shared<Travelling<Model>> shared;
    private final Survey survey;

    /** Surveys so many rows, for a model that has all their groups. */
    ClusterRows(Cluster<RowBlock> cluster, Model model, long rows) {
        this.cluster = cluster;
        this.model = model;
        this.rows = rows;
        shared = cluster.share(Travelling.of(model));
        survey = Survey.of(cluster, shared);
    }

    BlockPattern pattern(boolean crossed) {
        return survey.pattern(model, crossed);
    }

    long beyond() {
        return survey.beyond();
    }

    @Override
    public Model model() {
        return model;
    }

    @Override
    public int[] blocks() {
        return IntStream.range(0, survey.ties().length).map(survey::block).toArray();
    }

    @Override
    public void eachColumn(int entry, IntConsumer visit) {
        visit.accept(survey.column(entry));
    }

    @Override
    public double weight() {
        return survey.weight();
    }

    @Override
    public Fragment fragment(Nodes nodes, Rule rule, Workers workers) {
        Likelihood likelihood = model.response().likelihood();
        Remote remote = new Remote(nodes.coefficients(), rule);
        if (!likelihood.isGaussian()) {
            return new RemoteLikelihood(nodes.coefficients(), nodes.scalars(), likelihood::density, remote);
        }
        Design.Sums sums = remote.ask(new Pass.Squares(), 2);
        return new GaussianLikelihood(
                nodes.coefficients(), nodes.noise(), sums.form(sums.totals()[0]), weight(), sums.totals()[1]);
    }

    RemoteRows likelihood(Nodes nodes, Rule rule) {
        return new Gathered(
                fragment(nodes, rule, Workers.SERIAL), rows, weight(), LATENCY + survey.cost() + PER_ROW * rows);
    }

    private record Gathered(Fragment fragment, long rows, double weight, double passCost) implements RemoteRows {
        @Override
        public List<Fragment> fragments() {
            return List.of(fragment);
        }

        @Override
        public BlockMatrix precision(State start) {
            return totals(start).sums().precision();
        }

        @Override
        public RowTotals totals(State solved) {
            return fragment instanceof GaussianLikelihood gaussian
                    ? new RowTotals(gaussian.sums(), rows, gaussian.logWeights())
                    : new RowTotals(
                            solved.get((RemoteLikelihood) fragment).here().sums(), rows, 0);
        }

        @Override
        public Effort effort(State solved, Effort here) {
            double pass = fragment instanceof RemoteLikelihood ? passCost : 0;
            return new Effort(here.solve(), here.pass() + pass, here.footprint(), here.workers());
        }
    }

    private final class Remote implements RemoteLikelihood.Rows {
        private final CoefficientNode coefficients;
        private final Cluster.Shared<Travelling<BlockPattern>> pattern;
        private final Rule rule;

        Remote(CoefficientNode coefficients, Rule rule) {
            this.coefficients = coefficients;
            this.pattern = cluster.share(Travelling.of(coefficients.pattern()));
            this.rule = rule;
        }

        Design.Sums ask(Pass.Question question, int totals) {
            return cluster.gather(new Pass(shared, pattern, question), SparseSums::plus)
                    .on(coefficients.pattern(), totals);
        }

        @Override
        public RemoteLikelihood.Sent start(double[] parameters) {
            return new RemoteLikelihood.Sent(ask(new Pass.Start(rule, parameters), 0), RemoteLikelihood.Kept.NOTHING);
        }

        @Override
        public RemoteLikelihood.Sent send(State state, double[][] parameters, double[] shares) {
            Gaussian belief = state.get(coefficients);
            BlockMatrix covariance = belief.factor().localInverse();
            Pass.Refresh refresh = new Pass.Refresh(
                    rule, belief.localMean(), covariance.panels(), covariance.packedRoot(), parameters, shares);
            return new RemoteLikelihood.Sent(ask(refresh, shares.length + 2), RemoteLikelihood.Kept.NOTHING);
        }

        @Override
        public boolean bounded() {
            return Pairings.of(rule).bounded();
        }
    }
}
