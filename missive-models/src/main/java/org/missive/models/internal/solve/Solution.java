package org.missive.models.internal.solve;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.factor.CompiledGraph;
import org.missive.models.internal.unroll.ProgramLayout;

/**
 * A solved model.
 *
 * @param run the best run of message passing
 * @param states the states whose mixture is the posterior: that run's alone, unless some scalars were integrated over
 * @param integrated the names of those scalars
 */
public record Solution(
        CompiledGraph compiled,
        SolverSettings settings,
        Run run,
        List<State> states,
        double[] weights,
        double logEvidence,
        List<String> integrated,
        List<String> warnings) {
    public ProgramLayout layout() {
        return compiled.unrolled().layout();
    }

    /** The method, in words. */
    public String method() {
        List<String> parts = new ArrayList<>();
        boolean discrete =
                compiled.order().size() == compiled.discreteNodes().nodes().size();
        parts.add(
                compiled.order().isEmpty()
                        ? "simulation"
                        : discrete && compiled.order().size() == 1 ? "sum-product" : "variational message passing");
        compiled.notBound().forEach(reason -> parts.add("with " + reason));
        if (!integrated.isEmpty()) {
            parts.add("integrated over " + Words.list(integrated));
        }
        return String.join(", ", parts);
    }
}
