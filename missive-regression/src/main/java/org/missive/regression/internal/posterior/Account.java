package org.missive.regression.internal.posterior;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.Outcome;

/**
 * How a fit came about, and how it ended.
 *
 * @param trace the objective after each step
 * @param heldOut null if the leave-one-out scores were not wanted
 */
public record Account(
        String method,
        long rowsUsed,
        long rowsDropped,
        Outcome outcome,
        double logEvidence,
        List<Double> trace,
        List<String> warnings,
        long seed,
        @Nullable HeldOut heldOut) {
    public Account {
        trace = List.copyOf(trace);
        warnings = List.copyOf(warnings);
    }
}
