package org.missive.core.internal.density;

/** A density whose logarithm is, in the predictor η, y ψ − b log(1 + e^ψ) with ψ = η − centre. */
public interface LogisticKernel extends Density {
    double SERIES_BELOW = 1e-5; // where two terms of log(1 + x) are exact to rounding

    /** The exponent b. */
    double total(Row row);

    double centre();

    @Override
    default void evaluate(Row row, double predictor) {
        double odds = predictor - centre();
        double total = total(row);
        double small = Math.exp(-Math.abs(odds));
        double larger = 1 / (1 + small);
        double smaller = small * larger;
        // Math.log is far faster than Math.log1p, and the series covers the range where it would lose digits.
        double logSum = small < SERIES_BELOW ? small * (1 - 0.5 * small) : Math.log(1 + small);
        row.set(
                row.response * odds - total * (Math.max(odds, 0) + logSum),
                row.response - total * (odds > 0 ? larger : smaller),
                total * larger * smaller);
    }
}
