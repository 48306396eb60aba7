package org.missive.core.internal.rule;

import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;

/** From the mean and variance of a row's predictor to its message and its share of the objective. */
public interface RowRule {
    /** What users call it. */
    String name();

    /** Writes the share of the objective, and the message's slope at the mean and precision, into the row. */
    void apply(Density density, Row row);

    /** Whether the rule has what it needs from this density. */
    default boolean suits(Density density) {
        return true;
    }

    /** Whether the objective is a lower bound on the evidence. */
    default boolean bounded() {
        return true;
    }

    /** Whether the rule reads the row's last message, which must then be kept. */
    default boolean usesCavities() {
        return false;
    }
}
