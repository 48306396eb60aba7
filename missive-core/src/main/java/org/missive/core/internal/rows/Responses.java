package org.missive.core.internal.rows;

import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Row;

/** The rows' responses, with whichever of trials, weights and offsets the model has. */
public record Responses(
        double[] values, double @Nullable [] trials, double @Nullable [] weights, double @Nullable [] offsets) {
    public static Responses of(double... values) {
        return new Responses(values, null, null, null);
    }

    public double weight(int index) {
        return weights == null ? 1 : weights[index];
    }

    public double offset(int index) {
        return offsets == null ? 0 : offsets[index];
    }

    /** Puts one row's data into the rule's scratch space. */
    public void load(int index, Row row) {
        row.response = values[index];
        row.trials = trials == null ? 1 : trials[index];
        row.weight = weight(index);
        row.offset = offset(index);
    }
}
