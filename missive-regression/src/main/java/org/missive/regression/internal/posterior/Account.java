package org.missive.regression.internal.posterior;

import java.util.List;
import org.missive.core.Outcome;

/**
 * How a fit came about, and how it ended.
 *
 * @param trace the objective after each step
 */
public record Account(
        String method,
        long rowsUsed,
        long rowsDropped,
        Outcome outcome,
        double logEvidence,
        List<Double> trace,
        List<String> warnings,
        long seed) {
    public Account {
        trace = List.copyOf(trace);
        warnings = List.copyOf(warnings);
    }
}
