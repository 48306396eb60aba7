package org.missive.models.internal.solve;

import java.util.Map;
import org.missive.core.internal.schedule.Sweeps;
import org.missive.models.internal.factor.Rules;

/**
 * How a model is run.
 *
 * @param restarts the number of starts, or 0 to choose it by the model
 * @param starts first values of some arrays, with NaN where there is none
 */
public record SolverSettings(
        Rules rules, Sweeps.Goal goal, int restarts, boolean integrate, int draws, Map<String, double[]> starts) {}
