package org.missive.regression.internal.posterior;

import java.util.List;
import org.missive.core.Outcome;

/** How a fit came about, and how it ended. */
public record Account(
        String method,
        long rowsUsed,
        long rowsDropped,
        Outcome outcome,
        double logEvidence,
        List<String> warnings,
        long seed) {
    public Account {
        warnings = List.copyOf(warnings);
    }
}
