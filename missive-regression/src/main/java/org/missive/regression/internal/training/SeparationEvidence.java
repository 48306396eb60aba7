package org.missive.regression.internal.training;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Responses;

/**
 * The directions in which discrete rows move their fitted predictor, along one column. A success or a positive count raises it; a
 * failure, or any count, lowers it. Each search stops at the first rows that overlap, so ordinary data cost next to
 * nothing.
 *
 * @param byLevel the directions at each level of a factor
 * @param byValue those at each value of a number, until it is known to be no one-sided indicator
 * @param down the least and the greatest value at which a binomial row lowers it
 * @param up the same for those that raise it
 */
public record SeparationEvidence(int[] byLevel, Map<Double, Integer> byValue, double[] down, double[] up)
        implements Serializable {
    static final SeparationEvidence NONE = new SeparationEvidence(new int[0], Map.of(), emptyRange(), emptyRange());

    private static final int DOWN = 1;
    private static final int UP = 2;
    private static final int BOTH = DOWN | UP;

    /** The rows to look at. */
    record Rows(Responses responses, boolean binomial) {
        SeparationEvidence along(ColumnStrip strip, int levels) {
            double[] values = strip.values();
            int[] codes = strip.codes();
            if (values == null) {
                return codes == null
                        ? NONE
                        : new SeparationEvidence(byLevel(codes, levels), Map.of(), NONE.down, NONE.up);
            }
            SeparationEvidence ranges = codes == null ? along(row -> values[row]) : NONE;
            return codes == null ? new SeparationEvidence(NONE.byLevel, byValue(values), ranges.down, ranges.up) : NONE;
        }

        SeparationEvidence along(IntToDoubleFunction score) {
            SeparationEvidence seen = new SeparationEvidence(NONE.byLevel, Map.of(), emptyRange(), emptyRange());
            for (int row = 0; binomial && row < responses.values().length && !seen.overlaps(); row++) {
                double value = score.applyAsDouble(row);
                if ((of(row) & DOWN) != 0) {
                    widen(seen.down, value, value);
                }
                if ((of(row) & UP) != 0) {
                    widen(seen.up, value, value);
                }
            }
            return seen;
        }

        private int[] byLevel(int[] codes, int levels) {
            int[] seen = new int[levels];
            int open = levels;
            for (int row = 0; row < codes.length && open > 0; row++) {
                int before = seen[codes[row]];
                seen[codes[row]] |= of(row);
                open -= before != BOTH && seen[codes[row]] == BOTH ? 1 : 0;
            }
            return seen;
        }

        private Map<Double, Integer> byValue(double[] values) {
            Map<Double, Integer> seen = new HashMap<>();
            for (int row = 0; row < values.length && !isSettled(seen); row++) {
                seen.merge(values[row], of(row), (before, now) -> before | now);
            }
            return seen;
        }

        private int of(int row) {
            double value = responses.values()[row];
            double[] trials = responses.trials();
            boolean fromAbove = !binomial || value < (trials == null ? 1 : trials[row]);
            return (value > 0 ? UP : 0) | (fromAbove ? DOWN : 0);
        }
    }

    private static double[] emptyRange() {
        return new double[] {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    }

    private static double[] widen(double[] range, double least, double greatest) {
        range[0] = Math.min(range[0], least);
        range[1] = Math.max(range[1], greatest);
        return range;
    }

    private static boolean isSettled(Map<Double, Integer> seen) {
        return seen.size() > 2 || (seen.size() == 2 && seen.values().stream().allMatch(sides -> sides == BOTH));
    }

    SeparationEvidence plus(SeparationEvidence other) {
        int[] levels = new int[byLevel.length];
        Arrays.setAll(levels, level -> byLevel[level] | other.byLevel[level]);
        Map<Double, Integer> values = new HashMap<>(byValue);
        if (!isSettled(values)) {
            other.byValue.forEach((value, sides) -> values.merge(value, sides, (own, theirs) -> own | theirs));
        }
        return new SeparationEvidence(
                levels,
                values,
                widen(down.clone(), other.down[0], other.down[1]),
                widen(up.clone(), other.up[0], other.up[1]));
    }

    private boolean overlaps() {
        return down[0] < up[1] && up[0] < down[1];
    }

    /** Whether some threshold has all successes on one side and all failures on the other, or on it. */
    boolean splits() {
        return !overlaps() && Math.min(down[0], up[0]) < Math.max(down[1], up[1]);
    }

    IntStream oneSidedLevels() {
        return IntStream.range(0, byLevel.length).filter(level -> byLevel[level] != 0 && byLevel[level] != BOTH);
    }

    boolean isOneSidedIndicator() {
        return byValue.size() == 2 && !isSettled(byValue);
    }
}
