package org.missive.regression.internal.stream;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.SiteMode;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.likelihood.ParameterProfile;
import org.missive.core.internal.method.HyperparameterPosterior;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.compile.Likelihoods;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.training.ResponseTotals;

/**
 * A model, the sum of its rows' messages, and the beliefs at the hyperparameters' mode. It is immutable. Gaussian rows
 * add exactly. Other rows settle their messages with the rest of their batch, and are never revised.
 *
 * @param beliefs never changed
 * @param unweighed the weight that has arrived since the hyperparameters last moved
 */
record StreamState(
        RegressionModel model,
        Nodes nodes,
        ModelPriors priors,
        AccumulatedMessages rows,
        State beliefs,
        double unweighed) {
    /** The hyperparameters move again when this share of the rows is new: about a tenth of a deviation at most. */
    private static final double STALE = 0.01;

    private static final double TOLERANCE = 1e-3; // log evidence: a twentieth of a standard deviation

    /** The shape is uncertain while its logarithm's standard deviation is above this. */
    private static final double UNCERTAIN_SD = 0.05;

    /** A shape that so many rows leave uncertain hardly matters, and is not worth the time that a profile takes. */
    private static final double MOST_PROFILED = 50_000;

    /** What becomes of the hyperparameters when a batch is taken in. */
    private enum Hyperparameters {
        MOVED,
        HELD
    }

    /** A stream with no rows, for a model that is frozen already. */
    static StreamState empty(Fitted frozen) {
        return new StreamState(
                frozen.model(),
                frozen.nodes(),
                frozen.priors(),
                AccumulatedMessages.none(frozen.nodes(), frozen.model()),
                new State(),
                0);
    }

    FactorGraph graph() {
        return graph(rows.fragments(nodes, model));
    }

    private FactorGraph graph(List<Fragment> likelihoods) {
        return Graphs.of(nodes, priors, likelihoods);
    }

    StreamState with(AccumulatedMessages others) {
        return new StreamState(model, nodes, priors, others, beliefs, unweighed);
    }

    /** The stream with its hyperparameters at their mode. */
    StreamState maximized() {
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
    private StreamState settled(AccumulatedMessages all, FactorGraph graph, State solved, double arrived) {
        graph.latents().stream().filter(CovarianceNode.class::isInstance).forEach(solved::forget);
        return new StreamState(model, nodes, priors, all, solved, arrived);
    }

    /**
     * Takes in a batch.
     *
     * @param kept the share of their weight that the earlier rows keep
     */
    StreamState plus(RowBatch batch, double kept, Rule rule, Workers workers) {
        PatternGrowth growth = PatternGrowth.of(model, nodes.coefficients().pattern(), batch);
        StreamState roomy = growth == null ? this : grown(growth);
        // Priors with sites lose them when the model grows, and only a search for the mode settles them again.
        boolean unsettled = growth != null && !roomy.graph().sites().isEmpty();
        boolean due = unweighed + batch.weight() >= STALE * rows.weight() || unsettled;
        return roomy.absorb(
                batch,
                kept,
                new Likelihoods(roomy.nodes, rule, workers),
                due ? Hyperparameters.MOVED : Hyperparameters.HELD);
    }

    private StreamState grown(PatternGrowth growth) {
        ModelPriors moved = PatternGrowth.carry(priors, model, growth.model());
        Nodes wider = Nodes.of(growth.model(), growth.pattern(), moved);
        State start = new State();
        wider.coordinates().pin(start, nodes.coordinates().read(beliefs.copy()));
        return new StreamState(
                growth.model(),
                wider,
                moved,
                rows.with(growth.carry(rows.totals().sums())),
                start,
                unweighed);
    }

    private StreamState absorb(RowBatch batch, double kept, Likelihoods likelihoods, Hyperparameters hyperparameters) {
        double arrived = unweighed + batch.weight();
        Map<Response, LikelihoodFragment> unsettled = new LinkedHashMap<>();
        AccumulatedMessages all = rows;
        double share = kept;
        for (int k = 0; k < model.responses().size(); k++) {
            Response response = model.responses().get(k);
            ResponseTotals own = batch.totals().get(k);
            if (own.rows() > 0 && response.isConjugate()) {
                all = all.plus(
                        share,
                        AccumulatedMessages.of(
                                batch.fragment(response, likelihoods).sums(beliefs),
                                own.weight(),
                                response,
                                nodes,
                                model));
                share = 1;
            } else if (own.rows() > 0) {
                unsettled.put(response, batch.fragment(response, likelihoods));
            }
        }
        all = share == 1 ? all : all.plus(share, AccumulatedMessages.none(nodes, model));
        if (unsettled.isEmpty() && hyperparameters == Hyperparameters.MOVED) {
            return with(all).maximized();
        }
        FactorGraph graph = graph(Stream.concat(all.fragments(nodes, model).stream(), unsettled.values().stream())
                .toList());
        State state = beliefs.copy();
        if (unsettled.isEmpty()) {
            graph.updateLatents(state);
            return settled(all, graph, state, arrived);
        }
        HyperparameterPosterior.Gradient held = hyperparameters == Hyperparameters.MOVED
                ? null
                : new HyperparameterPosterior(graph, state, SiteMode.REFRESHED)
                        .gradient(nodes.coordinates().read(state));
        state = held != null
                ? held.state()
                : Mode.find(graph, state, TOLERANCE, Progress.SILENT).run().state();
        for (Map.Entry<Response, LikelihoodFragment> entry : unsettled.entrySet()) {
            double weight = batch.totals()
                    .get(model.responses().indexOf(entry.getKey()))
                    .weight();
            all = all.plus(1, summed(entry.getKey(), entry.getValue(), weight, graph, state));
        }
        graph.sites().stream().filter(unsettled::containsValue).forEach(state::forget);
        return settled(all, graph, state, held != null ? arrived : 0);
    }

    /** What rows that are not conjugate say at a state where they have settled. */
    private AccumulatedMessages summed(
            Response response, LikelihoodFragment fresh, double weight, FactorGraph graph, State state) {
        AccumulatedMessages latest = AccumulatedMessages.of(fresh.sums(state), weight, response, nodes, model);
        if (!hasCountShape(response)
                || rows.weight() + weight > MOST_PROFILED * model.responses().size()) {
            return latest;
        }
        ScalarNode shape = nodes.scalars(response).get(0);
        double precision = shape.stiffness(state.get(shape), graph.collect(shape, state))[0];
        SiteFragment<?> site = graph.sites().get(graph.sites().indexOf(fresh));
        return precision * Math.pow(UNCERTAIN_SD * shape.range().unit(), 2) < 1
                ? latest.profiled(shape, ParameterProfile.of(site, shape, state), nodes, state)
                : latest;
    }

    /** Whether a response is a count with one parameter, about which a batch may say little, and not in a quadratic. */
    static boolean hasCountShape(Response response) {
        return response.likelihood().isDiscrete()
                && !response.likelihood().isQuasi()
                && response.constants().size() == 1;
    }
}
