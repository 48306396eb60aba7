package org.missive.regression.internal.inference;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.PriorSites;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.posterior.Component;

/** Makes the components of a posterior, which hold nothing of the rows but their sums. */
final class Components {
    /** A loss of information this many times larger must leave a distribution too, which limits how far any variance can grow. */
    private static final double MARGIN = 1.005;

    /** Where the whole loss leaves no distribution, its share falls by this factor at a time, down to the least. */
    private static final double SHARE_FACTOR = 0.8;

    private static final double LEAST_SHARE = 0.1;

    private final CompiledModel compiled;

    /** The totals of rows that are all conjugate, which are the same in every component. */
    private @Nullable RowTotals steady;

    Components(CompiledModel compiled) {
        this.compiled = compiled;
    }

    Component of(double weight, State state) {
        State beliefs = state.copy();
        compiled.graph().sites().stream()
                .filter(site -> !(site instanceof PriorSites))
                .forEach(beliefs::forget);
        RowTotals totals = compiled.compatibility().rowsHave(Capability.ADDITIVE)
                ? added(state)
                : new RowTotals(widened(state, beliefs), compiled.source().count(), Map.of());
        return new Component(weight, beliefs, totals);
    }

    private RowTotals added(State state) {
        if (steady != null) {
            return steady;
        }
        RowTotals totals = RowTotals.of(
                compiled.likelihoods().stream().map(rows -> rows.sums(state)).toList(),
                compiled.source().count());
        steady = totals.squares().size() == compiled.likelihoods().size() ? totals : null;
        return totals;
    }

    /**
     * All the rows' messages as one. The beliefs keep their mean, and are widened by the information that missing values take
     * away, or by as much of it as leaves a distribution.
     */
    private QuadraticForm widened(State state, State beliefs) {
        CoefficientNode node = compiled.nodes().coefficients();
        QuadraticForm message = new FactorGraph(compiled.likelihoods(), List.of())
                .collect(node, state)
                .localMessage();
        BlockMatrix lost = compiled.likelihoods().stream()
                .flatMap(rows -> Stream.ofNullable(rows.missingInformation(state)))
                .findFirst()
                .orElse(null);
        if (lost == null) {
            return message;
        }
        QuadraticForm loss = new QuadraticForm(lost, lost.times(state.get(node).localMean()), 0);
        for (double share = 1; share > LEAST_SHARE; share *= SHARE_FACTOR) {
            QuadraticForm widened = message.combine(1, -share, loss);
            if (updates(message.combine(1, -MARGIN * share, loss), beliefs.copy()) && updates(widened, beliefs)) {
                return widened;
            }
        }
        return message;
    }

    /** Gives the coefficients the belief that a message makes, if that is a distribution. */
    private boolean updates(QuadraticForm message, State beliefs) {
        Nodes nodes = compiled.nodes();
        try {
            Graphs.of(nodes, compiled.priors(), List.of(new RowSummary(nodes.coefficients(), message)))
                    .update(nodes.coefficients(), beliefs);
            return true;
        } catch (NotPositiveDefiniteException improper) {
            return false;
        }
    }
}
