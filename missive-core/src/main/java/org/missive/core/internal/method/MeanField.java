package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;

/** Variational message passing: every node has a belief of its own, and each step raises the lower bound. */
public final class MeanField {
    private static final double TOLERANCE = 1e-6; // log evidence: about a thousandth of a standard deviation
    private static final int MOST_ROUNDS = 100; // a few are usual; this many means no convergence
    private static final double ROUNDING = 1e-12; // the share of the bound below which a gain is rounding error

    private final FactorGraph graph;
    private final HyperparameterOptimizer ascent;

    private MeanField(FactorGraph graph) {
        this.graph = graph;
        this.ascent = new HyperparameterOptimizer(graph);
    }

    /** Runs from a state, which may be empty. */
    public static Run run(FactorGraph graph, State start, Progress progress) {
        return new Passes(graph, new MeanField(graph)::solve, Passes.Goal.within(TOLERANCE, progress)).run(start);
    }

    /** Alternates a plain sweep, which sets the beliefs' spreads, with Newton steps, which find their centres. */
    private Run solve(State start) {
        State state = start;
        graph.updateLatents(state);
        List<Double> trace = new ArrayList<>();
        double gain = Double.POSITIVE_INFINITY;
        boolean reached = true;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            State swept = state.copy();
            graph.updateHyperparameters(swept);
            gain = trace.isEmpty() ? gain : Math.abs(graph.bound(swept) - trace.get(trace.size() - 1));
            if (gain < TOLERANCE + ROUNDING * Math.abs(trace.isEmpty() ? 0 : trace.get(0))) {
                gain = 0;
                break;
            }
            graph.updateLatents(swept);
            HyperparameterOptimizer.Optimum optimum =
                    ascent.maximize(swept, 1e-10 + 1e-13 * Math.abs(graph.bound(swept)));
            state = optimum.state();
            reached = optimum.reached();
            trace.addAll(optimum.bounds());
        }
        Outcome outcome = reached && gain == 0
                ? new Outcome.Converged(trace.size())
                : new Outcome.NotConverged(trace.size(), gain);
        return new Run(state, trace.get(trace.size() - 1), trace, outcome);
    }
}
