package org.missive.regression.internal.cluster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Bundle;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.likelihood.RemoteLikelihood;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.likelihood.RowSums;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Spelling;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.inference.Pairings;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.training.ResponseTotals;

/**
 * A cluster's rows whose groups are eliminated where they live. The driver's graph has the root and the variances alone:
 * {@link RemoteGroups} stands for the shards and, unless the rows are Gaussian, a {@link RemoteLikelihood} for their
 * refreshes and their messages to the family's parameters.
 */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
final class ShardedRows implements LikelihoodFragment, Bundle, RemoteLikelihood.Rows {
    private final Shards shards;
    private final RegressionModel root;
    private final CoefficientNode coefficients;
    private final Rule rule;
    private final long rows;
    private final Shard.Workload workload;
    private final Design.Sums nothing;
    private final RemoteGroups groups;
    private final @Nullable RemoteLikelihood refreshes;

    /** Takes so many rows, and the nodes of a model with none of its eliminated groups. */
    ShardedRows(Cluster<RowBlock> blocks, long rows, RegressionModel root, Nodes nodes, Rule rule) {
        this.shards = new Shards(blocks, root, rule, rows);
        this.root = root;
        this.rule = rule;
        this.rows = rows;
        workload = shards.gather(Shard::workload, Shard.Workload::plus);
        BlockPattern pattern = nodes.coefficients().pattern();
        nothing = new Design.Sums(BlockMatrix.zero(pattern), new double[pattern.columns()], new double[0]);
        coefficients = nodes.coefficients();
        refreshes = root.isConjugate() ? null : new RemoteLikelihood(coefficients, nodes.scalars(), this);
        groups = new RemoteGroups(shards, nodes.coefficients(), Shard.scales(root, nodes), this::sites);
    }

    private @Nullable ShardSites sites(State state) {
        return refreshes == null ? null : (ShardSites) state.get(refreshes).there();
    }

    @Override
    public List<Fragment> fragments() {
        return refreshes == null ? List.of(groups) : List.of(groups, refreshes);
    }

    @Override
    public RemoteLikelihood.Sent start(double[] parameters) {
        return new RemoteLikelihood.Sent(
                nothing, shards.name(new ShardSites.Start(parameters), /* byQuadrature= */ false));
    }

    @Override
    public RemoteLikelihood.Sent send(State state, double[][] parameters, double[] shares) {
        ShardSites last = Objects.requireNonNull(sites(state));
        ShardSites next = shards.name(
                new ShardSites.Refresh(last, groups.beliefs(state), parameters, shares), last.byQuadrature());
        double[] totals = shards.sum(shard -> shard.rows()
                .refresh(next.number(), (ShardSites.Refresh) next.recipe().get()));
        return new RemoteLikelihood.Sent(new Design.Sums(nothing.precision(), nothing.shift(), totals), next);
    }

    @Override
    public RemoteLikelihood.Kept between(RemoteLikelihood.Kept from, RemoteLikelihood.Kept to, double share) {
        return shards.name(
                new ShardSites.Between((ShardSites) from, (ShardSites) to, share), ((ShardSites) to).byQuadrature());
    }

    @Override
    public boolean bounded() {
        return Pairings.of(rule).bounded();
    }

    ResponseTotals totals() {
        return new ResponseTotals(rows, workload.weight(), workload.pass());
    }

    @Override
    public CoefficientNode coefficients() {
        return coefficients;
    }

    @Override
    public double scale(double[] parameters) {
        return root.responses().get(0).likelihood().density(parameters).scale();
    }

    @Override
    public List<String> description(State state) {
        return refreshes == null
                ? List.of()
                : List.of(integratesGroups(state) ? RowLikelihood.BY_QUADRATURE : Spelling.of(rule) + " rows");
    }

    @Override
    public BlockMatrix precision(State start) {
        ShardSites first = sites(start);
        return BlockMatrix.unpack(
                nothing.precision().pattern(), new double[0], shards.sum(shard -> shard.rootPrecision(first)));
    }

    /** Only a constant: the rest stays in the shards until the fit is {@linkplain #complete completed}. */
    @Override
    public RowSums sums(State solved) {
        return refreshes == null ? RowSums.conjugate(nothing.form(0), workload.weight(), 0) : refreshes.sums(solved);
    }

    /** The costs are those of one machine, so that the integration takes the same points as it would there. */
    @Override
    public CostBudget budget(State solved, CostBudget here) {
        double pass = 0;
        if (refreshes != null) {
            int integrated = integratesGroups(solved)
                    ? root.layout().blockSize(root.terms().eliminated().get(0))
                    : 0;
            pass = workload.pass()
                    + rows
                            * RowLikelihood.costOfRule(
                                    integrated, solved.get(refreshes).here().relativeVariance());
        }
        return new CostBudget(
                here.solve() + workload.solve(),
                here.pass() + pass,
                here.footprint() + workload.footprint(),
                shards.askers());
    }

    @Override
    public boolean allowsGroupQuadrature() {
        return refreshes != null && workload.allowsGroupQuadrature();
    }

    @Override
    public ShardedRows refined(State solved) {
        RemoteLikelihood likelihood = Objects.requireNonNull(refreshes);
        RootBelief beliefs = groups.beliefs(solved);
        if (likelihood.needsQuadrature(
                solved,
                root.responses().get(0).likelihood()::density,
                () -> shards.sum(shard -> shard.rows().groupVariances(beliefs)))) {
            RemoteLikelihood.Site site = solved.get(likelihood);
            ShardSites last = (ShardSites) site.there();
            solved.set(
                    likelihood,
                    new RemoteLikelihood.Site(
                            site.here(), new ShardSites(last.number(), last.recipe(), /* byQuadrature= */ true)));
        }
        return this;
    }

    private boolean integratesGroups(State state) {
        ShardSites sites = sites(state);
        return sites != null && sites.byQuadrature();
    }

    /** The groups' sums come to the driver now, and only now. */
    Fitted complete(Fitted ofRoot, RegressionModel whole) {
        Map<Integer, List<ShardMerger.Piece>> fetched = new HashMap<>();
        return ShardMerger.of(ofRoot, whole, component -> {
            ShardSites sites = groups.sitesOf(component.beliefs());
            return fetched.computeIfAbsent(sites == null ? -1 : sites.number(), number -> pieces(sites));
        });
    }

    private List<ShardMerger.Piece> pieces(@Nullable ShardSites sites) {
        return shards.gather(shard -> new ArrayList<>(List.of(shard.piece(sites))), (one, other) -> {
            one.addAll(other);
            return one;
        });
    }
}
