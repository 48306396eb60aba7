package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.basis.CubicSplines;
import org.missive.regression.internal.basis.DistinctValues;
import org.missive.regression.internal.basis.OSullivan;
import org.missive.regression.internal.basis.SplineStrip;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.variable.Evaluator;
import org.missive.regression.internal.variable.Moments;
import org.missive.regression.internal.variable.Variable;

/**
 * s(x), s(x, by=f) or s(x, by=z): one penalized curve, one for each level of f, or one that multiplies z.
 *
 * @param byScale what a numeric z is divided by
 * @param free the B-spline coefficients of the unpenalized functions
 * @param penalized the B-spline coefficients of the functions that share a variance
 * @param amplitude the typical size of the curve when that variance is one
 */
public record SmoothTerm(
        Variable x,
        @Nullable Variable by,
        double byScale,
        CubicSplines splines,
        List<double[]> free,
        List<double[]> penalized,
        double amplitude) {
    private static final int DEFAULT_SIZE = 10;
    private static final int MOST_SPLINES = 1000;

    /** The penalty holds the fourth power of the span, which must neither overflow nor vanish. */
    private static final double WIDEST_SPAN = 1e50;

    /**
     * Freezes a call of s().
     *
     * @param linear the labels of the model's linear terms, which the smooth must not repeat
     */
    public static SmoothTerm freeze(Expression.Call call, Frame frame, Set<String> linear, Consumer<String> notes) {
        call.checked(1, 1, "s(x), s(x, k=20) or s(x, by=f)", "k", "by");
        Variable x = Variable.numeric(call.arguments().get(0), frame, call.text());
        double[] values =
                new Evaluator(frame, call.text()).finiteNumbers(x.parts().get(0));
        CubicSplines splines = splines(call, values, notes);
        OSullivan form = OSullivan.of(splines, values);
        Expression given = call.options().get("by");
        Variable by = given == null ? null : Variable.freeze(given, frame);
        if (by != null && by.parts().size() > 1) {
            throw new BadInputException(call.text(), "by has several columns; give one column or a factor");
        }
        double byScale = 1;
        List<double[]> free = new ArrayList<>();
        if (by != null && !by.isFactor()) {
            byScale = Moments.of(by.numbers(frame, 0)).scale();
            if (!linear.contains(by.label())) {
                free.add(Vectors.filled(splines.size(), 1));
            }
        }
        if (by != null || !linear.contains(x.label())) {
            free.add(form.line());
        }
        return new SmoothTerm(x, by, byScale, splines, free, form.curves(), form.amplitude(splines));
    }

    /** The splines for a call with an option k: boundary knots at the range, the others at quantiles. */
    static CubicSplines splines(Expression.Call call, double[] values, Consumer<String> notes) {
        DistinctValues distinct = new DistinctValues(values);
        String x = call.arguments().get(0).text();
        if (distinct.count() < 3) {
            throw new BadInputException(
                    call.text(),
                    x + " has " + Words.count(distinct.count(), "distinct value")
                            + ", too few for a curve; use it as a linear term");
        }
        Expression given = call.options().get("k");
        int size = given != null
                ? call.wholeNumber("k", given, 4, MOST_SPLINES)
                : Math.max(4, Math.min(DEFAULT_SIZE, distinct.count()));
        if (given == null && size < DEFAULT_SIZE) {
            notes.accept(
                    call.text() + ": " + x + " has only " + distinct.count() + " distinct values, so k is " + size);
        }
        double[] knots = Arrays.stream(distinct.quantiles(size - 2)).distinct().toArray();
        double span = knots[knots.length - 1] - knots[0];
        if (span > WIDEST_SPAN || span < 1 / WIDEST_SPAN) {
            throw new BadInputException(
                    call.text(),
                    x + " spans " + Words.number(span) + ", which is beyond the arithmetic; change its units");
        }
        return new CubicSplines(knots);
    }

    /** The number of curves. */
    public int curves() {
        return by != null && by.isFactor() ? by.size() : 1;
    }

    /** The name of a curve, as mgcv gives it. */
    public String name(int curve) {
        return "s(" + x.label() + ")" + (by == null ? "" : ":" + by.name(curve));
    }

    public Strip strip(Frame frame, int first) {
        int[] levels = by != null && by.isFactor() ? by.codes(frame) : null;
        double[] factors = by != null && !by.isFactor() ? Moments.standardize(by.numbers(frame, 0), 0, byScale) : null;
        return new SplineStrip(first, splines, x.numbers(frame, 0), levels, factors);
    }
}
