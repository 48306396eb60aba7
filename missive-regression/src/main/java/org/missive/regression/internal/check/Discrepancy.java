package org.missive.regression.internal.check;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.Marginal;
import org.missive.core.internal.exact.ExactDraws;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.util.TextTable;
import org.missive.regression.Check;

/**
 * How one quantity's fitted marginal differs from its exact one. Medians and central intervals are compared, since a
 * standard deviation's posterior may have no moments to speak of.
 */
public record Discrepancy(
        String name, Marginal fitted, Marginal exact, double shift, double width, double coverage, double effectiveSize)
        implements Check.Finding {
    private static final double TAIL = 0.1; // widths are between this quantile and its mirror, which few draws fix
    private static final double SMALL_SHIFT = 0.2; // standard deviations that change no conclusion
    private static final double SMALL_LOG_WIDTH = 0.15; // a log ratio of widths that changes none
    private static final double WRONG_FROM = 2.5; // multiples of a small discrepancy
    private static final double ENOUGH_DRAWS = 100; // effective ones, to call a fit good

    static Discrepancy of(String name, Marginal fitted, ExactDraws draws, int quantity) {
        Marginal exact = draws.marginal(quantity);
        return new Discrepancy(
                name,
                fitted,
                exact,
                (fitted.quantile(0.5) - exact.quantile(0.5)) / spread(exact),
                spread(fitted) / spread(exact),
                draws.probability(quantity, fitted.quantile(0.025), fitted.quantile(0.975)),
                draws.effectiveSize(quantity));
    }

    private static double spread(Marginal marginal) {
        return (marginal.quantile(1 - TAIL) - marginal.quantile(TAIL)) / (2 * Normal.quantile(1 - TAIL));
    }

    /** The larger fault, less two Monte Carlo standard errors, as a multiple of what does not matter. */
    double size() {
        double noise = 2 / Math.sqrt(effectiveSize);
        return Math.max(
                (Math.abs(shift) - 1.25 * noise) / SMALL_SHIFT, (Math.abs(Math.log(width)) - noise) / SMALL_LOG_WIDTH);
    }

    @Override
    public Check.Verdict verdict() {
        if (size() > WRONG_FROM) {
            return Check.Verdict.WRONG;
        }
        if (size() > 1) {
            return Check.Verdict.ROUGH;
        }
        return effectiveSize >= ENOUGH_DRAWS && !Double.isNaN(size()) ? Check.Verdict.TRUSTED : Check.Verdict.UNDECIDED;
    }

    /** The verdict in plain words. */
    String advice() {
        List<String> faults = new ArrayList<>();
        if (Math.abs(shift) > SMALL_SHIFT) {
            faults.add(TextTable.fixed(Math.abs(shift), 1) + " sd too " + (shift > 0 ? "high" : "low"));
        }
        if (Math.abs(Math.log(width)) > SMALL_LOG_WIDTH) {
            faults.add(
                    "interval " + Math.round(100 * Math.abs(width - 1)) + "% too " + (width > 1 ? "wide" : "narrow"));
        }
        return switch (verdict()) {
            case TRUSTED -> "trust";
            case ROUGH -> "rough: " + String.join(", ", faults);
            case WRONG -> "do not trust: " + String.join(", ", faults);
            case UNDECIDED -> "cannot tell: too few effective draws";
        };
    }
}
