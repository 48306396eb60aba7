package org.missive.report.internal.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.Vectors;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.term.SmoothTerm;
import org.missive.regression.internal.variable.FrozenVariable;
import org.missive.report.internal.page.Thinning;

/**
 * The rows that bear on one curve or surface.
 *
 * @param inputs each variable's values
 * @param multipliers what the curve is multiplied by in each row
 * @param readable whether single rows' residuals can be read, which those of counts and of varying coefficients cannot
 */
record TermRows(List<double[]> inputs, double[] multipliers, List<Residuals.Case> cases, boolean readable) {
    /** Returns null if there are no rows, or if a row is not a point on the term's axes. */
    static @Nullable TermRows of(Nodes.Curve curve, @Nullable Residuals residuals) {
        if (residuals == null || !(curve.term() instanceof SmoothTerm term)) {
            return null;
        }
        Frame frame = residuals.frame();
        FrozenVariable by = term.by();
        double[] multipliers = by == null
                ? Vectors.filled(frame.rows(), 1)
                : by.isFactor()
                        ? Arrays.stream(by.codes(frame))
                                .mapToDouble(code -> code == curve.level() ? 1 : 0)
                                .toArray()
                        : by.numbers(frame, 0);
        int[] rows = IntStream.range(0, frame.rows())
                .filter(row -> multipliers[row] != 0)
                .toArray();
        if (rows.length == 0) {
            return null;
        }
        return new TermRows(
                term.inputs().stream()
                        .map(input -> Thinning.pick(input.numbers(frame, 0), rows))
                        .toList(),
                Thinning.pick(multipliers, rows),
                Arrays.stream(rows).mapToObj(residuals.cases()::get).toList(),
                !residuals.discrete() && (by == null || by.isFactor()));
    }
}
