package org.missive.regression.internal.stream;

import java.util.List;
import java.util.stream.Stream;
import org.missive.core.Progress;
import org.missive.core.internal.graph.Bundle;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.ParameterProfile;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.method.Surface;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Family;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.prior.ModelPriors;

/**
 * A model, the sum of its rows' messages, and the beliefs at the hyperparameters' mode. It is immutable. Gaussian rows
 * add exactly. Other rows settle their messages with the rest of their batch, and are never revised.
 *
 * @param beliefs never changed
 * @param unweighed the weight that has arrived since the hyperparameters last moved
 */
record Ledger(Model model, Nodes nodes, ModelPriors priors, Summed rows, State beliefs, double unweighed) {
    /** The hyperparameters move again when this share of the rows is new: about a tenth of a deviation at most. */
    private static final double STALE = 0.01;

    private static final double TOLERANCE = 1e-3;

    /** The shape is loose while its logarithm's standard deviation is above this. */
    private static final double LOOSE = 0.05;

    /** A shape that so many rows leave loose hardly matters, and is not worth the time that a profile takes. */
    private static final double MOST_PROFILED = 50_000;

    private record Fragments(List<Fragment> fragments) implements Bundle {}

    /** A ledger with no rows, for a model that is frozen already. */
    static Ledger empty(Fitted frozen) {
        return new Ledger(frozen.model(), frozen.nodes(), frozen.priors(), Summed.none(frozen.nodes()), new State(), 0);
    }

    FactorGraph graph() {
        return graph(rows.fragments(nodes, model));
    }

    private FactorGraph graph(List<Fragment> likelihoods) {
        return Graphs.of(nodes, priors, new Fragments(likelihoods));
    }

    Ledger with(Summed others) {
        return new Ledger(model, nodes, priors, others, beliefs, unweighed);
    }

    /** The ledger with its hyperparameters at their mode. */
    Ledger climbed() {
        FactorGraph graph = graph();
        return settled(
                rows,
                graph,
                Mode.find(graph, beliefs.copy(), TOLERANCE, Progress.SILENT)
                        .run()
                        .state(),
                0);
    }

    /** Each graph has auxiliary scales of its own, whose beliefs would otherwise pile up. */
    private Ledger settled(Summed all, FactorGraph graph, State solved, double arrived) {
        graph.latents().stream().filter(CovarianceNode.class::isInstance).forEach(solved::forget);
        return new Ledger(model, nodes, priors, all, solved, arrived);
    }

    /**
     * Takes in a batch.
     *
     * @param kept the share of their weight that the earlier rows keep
     */
    Ledger plus(Intake batch, double kept, Rule rule, Workers workers) {
        Growth growth = Growth.of(model, nodes.coefficients().pattern(), batch);
        if (growth != null) {
            return grown(growth).absorb(batch, kept, rule, workers, true);
        }
        return absorb(batch, kept, rule, workers, false);
    }

    private Ledger grown(Growth growth) {
        ModelPriors moved = Growth.carry(priors, model, growth.model());
        Nodes wider = new Nodes(
                growth.model(),
                growth.pattern(),
                (part, parameter) -> moved.of(part.part().named(parameter)));
        State start = new State();
        wider.coordinates().pin(start, nodes.coordinates().read(beliefs.copy()));
        return new Ledger(growth.model(), wider, moved, rows.with(growth.carry(rows.sums())), start, unweighed);
    }

    private Ledger absorb(Intake batch, double kept, Rule rule, Workers workers, boolean regrown) {
        Fragment fresh = batch.fragment(nodes, rule, workers);
        double arrived = unweighed + batch.weight();
        boolean climb =
                arrived >= STALE * rows.weight() || (regrown && !graph().sites().isEmpty());
        if (!(fresh instanceof SiteFragment<?> site)) {
            Ledger next = with(rows.plus(kept, Summed.of(fresh, batch.weight(), nodes, beliefs)));
            if (climb) {
                return next.climbed();
            }
            FactorGraph graph = next.graph();
            State state = beliefs.copy();
            graph.updateLatents(state);
            return settled(next.rows, graph, state, arrived);
        }
        Summed earlier = kept == 1 ? rows : rows.plus(kept, Summed.none(nodes));
        FactorGraph graph = graph(Stream.concat(earlier.fragments(nodes, model).stream(), Stream.of(fresh))
                .toList());
        State state = beliefs.copy();
        Surface.Slope held = climb
                ? null
                : new Surface(graph, state, true).slope(nodes.coordinates().read(state));
        state = held != null
                ? held.state()
                : Mode.find(graph, state, TOLERANCE, Progress.SILENT).run().state();
        Summed latest = Summed.of(fresh, batch.weight(), nodes, state);
        if (rows.weight() + batch.weight() <= MOST_PROFILED && hasLooseShape(graph, state)) {
            latest = latest.profiled(ParameterProfile.of(site, nodes.scalars().get(0), state), nodes, state);
        }
        Summed all = earlier.plus(1, latest);
        state.forget(site);
        return settled(all, graph, state, held != null ? arrived : 0);
    }

    boolean hasShape() {
        return !model.isJoint() && model.response().likelihood().family() == Family.NEGBINOMIAL;
    }

    private boolean hasLooseShape(FactorGraph graph, State state) {
        if (!hasShape()) {
            return false;
        }
        ScalarNode shape = nodes.scalars().get(0);
        double precision = shape.stiffness(state.get(shape), graph.collect(shape, state))[0];
        return precision * Math.pow(LOOSE * shape.range().unit(), 2) < 1;
    }
}
