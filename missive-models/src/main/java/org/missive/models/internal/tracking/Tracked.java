package org.missive.models.internal.tracking;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.missive.core.Marginal;
import org.missive.core.Outcome;
import org.missive.core.internal.util.Workers;

/**
 * The result of a smoother or a filter.
 *
 * @param last the beliefs after the last step, less the centre
 * @param parameters works out the beliefs in the parameters, which may take long
 */
public record Tracked(
        List<StepSummary> steps,
        FilterState last,
        double centre,
        double freeEnergy,
        Outcome outcome,
        Supplier<Map<String, Marginal>> parameters) {

    public List<StepSummary> forecast(int horizon) {
        List<StepSummary> ahead = new ArrayList<>();
        FilterState beliefs = last;
        while (ahead.size() < horizon) {
            Workers.checkInterrupted();
            beliefs = beliefs.predicted();
            ahead.add(beliefs.snapshot(centre));
        }
        return ahead;
    }
}
