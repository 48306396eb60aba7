package org.missive.models.internal.solve;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.numerics.StepControl;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.factor.CompiledGraph;

/** Updates one node at a time. A node with a non-conjugate factor takes the longest of ever shorter steps that does not lower the bound. */
final class Updater {
    /** The shortest share of a step to try. A first step from a vague start may overshoot by many orders of magnitude. */
    private static final double SHORTEST_STEP = 1e-9;

    /** The share of the bound that rounding may lose. */
    private static final double ROUNDING = 1e-14;

    /** A node whose every step loses more than this, in log evidence, is stuck rather than at its optimum. */
    private static final double STUCK_LOSS = 1e-2;

    /** A loss of log evidence this small is the error of quadrature, not an overshoot. */
    private static final double QUADRATURE_ERROR = 1e-7;

    private final CompiledGraph compiled;
    private final FactorGraph graph;
    private final Map<Node<?, ?>, List<Fragment>> around = new HashMap<>();

    Updater(CompiledGraph compiled) {
        this.compiled = compiled;
        this.graph = compiled.graph();
        for (Fragment fragment : graph.fragments()) {
            fragment.edges().stream()
                    .map(Edge::node)
                    .filter(compiled.wiring()::isGuarded)
                    .forEach(node -> around.computeIfAbsent(node, key -> new ArrayList<>())
                            .add(fragment));
        }
    }

    CompiledGraph compiled() {
        return compiled;
    }

    /** Returns false if no step, however short, could be taken. */
    <I, B extends Belief> boolean update(Unknown<I, B> node, State state) {
        Workers.checkInterrupted();
        B earlier = state.get(node);
        I inbox = graph.collect(node, state);
        List<Fragment> fragments = around.get(node);
        if (fragments == null || !node.proper(earlier)) {
            state.set(node, node.step(inbox, earlier, 1));
            return true;
        }
        double before = local(node, fragments, state);
        double loss = Double.NaN;
        for (StepControl step = new StepControl(SHORTEST_STEP);
                !step.hasStalled() && !(loss < QUADRATURE_ERROR);
                step.reject()) {
            try {
                state.set(node, node.step(inbox, earlier, step.length()));
                double after = local(node, fragments, state);
                loss = before - after;
                if (Double.isFinite(after) && !(loss > ROUNDING * Math.abs(before))) {
                    return true;
                }
            } catch (NotPositiveDefiniteException tooFar) {
                loss = Double.NaN;
            }
        }
        state.set(node, earlier);
        return loss < STUCK_LOSS;
    }

    private static double local(Node<?, ?> node, List<Fragment> fragments, State state) {
        double sum = state.get(node).entropy();
        for (Fragment fragment : fragments) {
            sum += fragment.expectedLogFactor(state);
        }
        return sum;
    }
}
