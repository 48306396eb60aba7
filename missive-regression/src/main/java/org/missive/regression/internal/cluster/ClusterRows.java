package org.missive.regression.internal.cluster;

import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.missive.core.internal.fragment.GaussianLikelihood;
import org.missive.core.internal.fragment.RemoteLikelihood;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.fit.Pairings;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Predictor;
import org.missive.regression.internal.stream.Intake;
import org.missive.regression.internal.term.Grouping;

/** A cluster's rows, surveyed for a model that has all their groups. */
final class ClusterRows implements Intake {
    /** Rough nanoseconds to start a pass on other machines, and for the rule of one row. */
    private static final double LATENCY = 3e7;

    private static final double PER_ROW = 200;

    private final Cluster cluster;
    private final Model model;
    private final Cluster.Shared<Travelling<Model>> shared;
    private final Survey survey;

    ClusterRows(Cluster cluster, Model model) {
        this.cluster = cluster;
        this.model = model;
        Predictor predictor = model.predictor();
        if (!predictor.eliminated().isEmpty()) {
            Grouping innermost =
                    predictor.groupings().get(predictor.eliminated().get(0));
            cluster.colocate(
                    innermost.parts().stream()
                            .flatMap(part -> part.columns().stream())
                            .collect(Collectors.toSet()),
                    innermost.levels().size());
        }
        shared = cluster.share(Travelling.of(model));
        survey = cluster.gather(new Survey.Job(shared));
    }

    Survey survey() {
        return survey;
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
        Remote remote = new Remote(nodes.coefficients().pattern(), rule);
        if (!likelihood.isGaussian()) {
            return new RemoteLikelihood(nodes.coefficients(), nodes.scalars(), likelihood::density, remote);
        }
        Design.Sums sums = remote.ask(new Pass.Squares(), 2);
        return new GaussianLikelihood(
                nodes.coefficients(), nodes.noise(), sums.form(sums.totals()[0]), weight(), sums.totals()[1]);
    }

    private final class Remote implements RemoteLikelihood.Rows {
        private final BlockPattern pattern;
        private final Cluster.Shared<Travelling<BlockPattern>> sharedPattern;
        private final Rule rule;

        Remote(BlockPattern pattern, Rule rule) {
            this.pattern = pattern;
            this.sharedPattern = cluster.share(Travelling.of(pattern));
            this.rule = rule;
        }

        Design.Sums ask(Pass.Question question, int totals) {
            return cluster.gather(new Pass(shared, sharedPattern, question)).on(pattern, totals);
        }

        @Override
        public Design.Sums start(double[] parameters) {
            return ask(new Pass.Start(rule, parameters), 0);
        }

        @Override
        public Design.Sums send(double[] mean, BlockMatrix covariance, double[][] parameters, double[] shares) {
            return ask(
                    new Pass.Refresh(rule, mean, covariance.panels(), covariance.root(), parameters, shares),
                    shares.length + 2);
        }

        @Override
        public boolean bounded() {
            return Pairings.of(rule).bounded();
        }

        @Override
        public double cost() {
            return LATENCY + survey.cost() + PER_ROW * cluster.rows();
        }
    }
}
