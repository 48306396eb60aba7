package org.missive.regression.internal.cluster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Memo;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Scaling;

/**
 * The rows, the groups' effects u and their prior, all on a cluster, as one fragment on the root β and the variances.
 * The shards integrate their groups out, and send back the sum of
 *
 * <pre>M(β) = log ∫ exp E log f(u, β) du</pre>
 *
 * a quadratic whose precision is the Schur complement. That is the message to the root. The belief of u given β is a
 * latent node that holds only M and the terms it was made at, from which any shard can work out its groups' moments for
 * the messages to the variances. While those terms stand, E M is the fragment's term of the bound with that node's
 * entropy, so a point of the variances costs one pass.
 */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
final class RemoteGroups implements Fragment, Scaling {
    private final Shards shards;
    private final CoefficientNode root;
    private final List<CovarianceNode> scales;
    private final Function<State, @Nullable ShardSites> sites;
    private final Effects effects = new Effects();
    private final Memo<double[]> scatters;

    /** The belief of the groups given the root. Its entropy is in the fragment's term. */
    record Conditional(ShardConditions terms, QuadraticForm marginal) implements Belief {
        @Override
        public double entropy() {
            return 0;
        }
    }

    private final class Effects implements Node<List<ShardConditions>, Conditional> {
        @Override
        public Conditional initial() {
            return belief(List.of(terms(new State())));
        }

        @Override
        public List<ShardConditions> emptyInbox() {
            return new ArrayList<>();
        }

        @Override
        public Conditional belief(List<ShardConditions> inbox) {
            ShardConditions terms = inbox.get(0);
            double[] sums = shards.sum(reduce(terms));
            int end = 1 + root.pattern().rootSize();
            BlockMatrix precision =
                    BlockMatrix.unpack(root.pattern(), new double[0], Arrays.copyOfRange(sums, end, sums.length));
            return new Conditional(terms, new QuadraticForm(precision, Arrays.copyOfRange(sums, 1, end), sums[0]));
        }
    }

    /** Takes the nodes of {@link Shard#scales}, and the way to read the rows' sites. */
    RemoteGroups(
            Shards shards,
            CoefficientNode root,
            List<CovarianceNode> scales,
            Function<State, @Nullable ShardSites> sites) {
        this.shards = shards;
        this.root = root;
        this.scales = scales;
        this.sites = sites;
        scatters = new Memo<>(Stream.<Node<?, ?>>of(effects, root));
    }

    private static Cluster.Job<Shard, double[]> reduce(ShardConditions terms) {
        return shard -> shard.reduce(terms);
    }

    private ShardConditions terms(State state) {
        return ShardConditions.of(sites.apply(state), scales, state);
    }

    RootBelief beliefs(State state) {
        return RootBelief.of(state.get(effects).terms(), state.get(root));
    }

    /** The groups come first, so that a sweep eliminates them before it updates the root. */
    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>();
        edges.add(new Edge<>(effects, (state, inbox) -> inbox.add(terms(state))));
        edges.add(new Edge<>(
                root, (state, inbox) -> inbox.add(1, state.get(effects).marginal())));
        int end = 0;
        for (CovarianceNode scale : scales) {
            int from = end;
            int to = from + 1 + scale.order() * scale.order();
            edges.add(new Edge<>(scale, (state, inbox) -> {
                double[] all = scatters(state);
                inbox.add(all[from], Arrays.copyOfRange(all, from + 1, to));
            }));
            end = to;
        }
        return edges;
    }

    private double[] scatters(State state) {
        return scatters.get(state, () -> {
            RootBelief beliefs = beliefs(state);
            return shards.sum(shard -> shard.scatters(beliefs));
        });
    }

    @Override
    public double expectedLogFactor(State state) {
        ShardConditions now = terms(state);
        if (now.sameAs(state.get(effects).terms())) {
            return state.get(root).expectation(state.get(effects).marginal());
        }
        RootBelief beliefs = beliefs(state);
        return shards.sum(shard -> shard.bound(beliefs, now))[0];
    }

    @Override
    public CoefficientNode coefficients() {
        return root;
    }

    @Override
    public List<CovarianceNode> scales() {
        return scales;
    }

    @Override
    public double[] addWorkingVariates(State state, CoefficientNode.Shift[] variates) {
        RootBelief beliefs = beliefs(state);
        double[] sums = shards.sum(shard -> shard.variates(beliefs));
        int size = root.pattern().rootSize();
        for (int i = 0, at = variates.length * variates.length; i < variates.length; i++, at += size) {
            variates[i].add(1, Arrays.copyOfRange(sums, at, at + size));
        }
        return Arrays.copyOf(sums, variates.length * variates.length);
    }

    /** The sites at which the groups of a solved state were eliminated. */
    @Nullable
    ShardSites sitesOf(State solved) {
        return solved.get(effects).terms().sites();
    }
}
