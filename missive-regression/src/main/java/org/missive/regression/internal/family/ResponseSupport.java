package org.missive.regression.internal.family;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.jspecify.annotations.Nullable;

/** The response columns that a family reads, and the values that they may hold. */
public enum ResponseSupport {
    REAL,
    POSITIVE,
    COUNTS,
    /** Zero or one, two levels, {@code cbind(wins, losses)}, or proportions with their trials as weights. */
    SUCCESSES,
    /** The levels of a factor. */
    CLASSES;

    /** The largest magnitude to which a quantile is sought, short of overflow. */
    private static final double LARGEST = 1e300;

    /** The relative precision of a quantile: well beyond the digits that are printed. */
    private static final double QUANTILE_TOLERANCE = 1e-9;

    public boolean isDiscrete() {
        return this == COUNTS || this == SUCCESSES;
    }

    /** What is wrong with a response or a count of successes, and the remedy; null if nothing is. */
    public @Nullable String objection(double value, String family) {
        if (isDiscrete() && value < 0) {
            return "a count cannot be negative; mend it, or use the gaussian family";
        }
        if (isDiscrete() && value != Math.rint(value)) {
            return "a count must be a whole number; for a rate, give the count and add offset(log(exposure))";
        }
        return this == POSITIVE && value <= 0
                ? "the " + family + " family needs values above zero; mend it, or use another family"
                : null;
    }

    /** The least value whose cumulative probability reaches the given one. The search starts at a guess. */
    public double quantile(DoubleUnaryOperator distribution, double probability, double guess) {
        boolean discrete = isDiscrete();
        DoubleUnaryOperator cdf = value -> discrete && value < 0 ? 0 : distribution.applyAsDouble(value);
        double step = discrete ? Math.ceil(Math.sqrt(guess) + 0.5) : 0.25 * Math.max(Math.abs(guess), 1 / LARGEST);
        double low = discrete ? Math.floor(guess) : guess;
        double high = low;
        for (double stride = step; cdf.applyAsDouble(high) < probability && high < LARGEST; stride *= 4) {
            low = high;
            high += stride;
        }
        for (double stride = step; cdf.applyAsDouble(low) >= probability && low > -LARGEST; stride *= 4) {
            high = low;
            low -= stride;
        }
        if (!discrete) {
            return new BrentSolver(QUANTILE_TOLERANCE, 1 / LARGEST, 0.1 * QUANTILE_TOLERANCE)
                    .findRoot(value -> cdf.applyAsDouble(value) - probability, low, high);
        }
        while (high - low > Math.max(1, QUANTILE_TOLERANCE * high)) {
            double middle = Math.floor(0.5 * (low + high));
            if (cdf.applyAsDouble(middle) >= probability) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }
}
