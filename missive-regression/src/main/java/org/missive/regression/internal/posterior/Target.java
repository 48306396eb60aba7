package org.missive.regression.internal.posterior;

import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.regression.internal.model.Scope;

/**
 * What a prediction is of.
 *
 * @param response the name of one of the model's predictors; null for the first
 */
public record Target(
        boolean link,
        Scope scope,
        boolean observation,
        double level,
        @Nullable String response) {
    public Target {
        checkedLevel(level);
        if (link && observation) {
            throw new BadInputException(
                    "interval", "a new observation has no value on the link scale; use the response scale");
        }
    }

    static double checkedLevel(double level) {
        if (!(level > 0 && level < 1)) {
            throw new BadInputException(
                    "level", "it is " + level + "; give a probability between 0 and 1, such as 0.95");
        }
        return level;
    }
}
