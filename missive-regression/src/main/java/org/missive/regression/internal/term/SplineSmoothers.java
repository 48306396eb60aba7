package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.basis.BSplines;
import org.missive.regression.internal.basis.Basis;
import org.missive.regression.internal.basis.CubicSplines;
import org.missive.regression.internal.basis.Cyclic;
import org.missive.regression.internal.basis.DistinctValues;
import org.missive.regression.internal.basis.OSullivan;
import org.missive.regression.internal.basis.Subspaces;
import org.missive.regression.internal.penalty.Penalty;
import org.missive.regression.internal.penalty.Ridge;
import org.missive.regression.internal.variable.Moments;

/** The smoothers of one variable that are piecewise polynomials. */
final class SplineSmoothers {
    private static final int USUAL_SIZE = 10;
    private static final int MOST_DEGREE = 5; // higher ones add nothing to a penalized fit

    private SplineSmoothers() {}

    /** Cubic B-splines with knots at quantiles, and the penalty ∫f″². */
    static Smoother.Functions oSullivan(SmoothCall call) {
        DistinctValues distinct = call.distinct(0);
        CubicSplines splines = new CubicSplines(distinct.knots(call.size(distinct, USUAL_SIZE, 4) - 2));
        OSullivan form = OSullivan.of(splines, call.values().get(0));
        return new Smoother.Functions(
                splines, ones(splines), List.of(form.line()), form.curves(), new Ridge(form.amplitude(splines)));
    }

    /** The cubic regression spline: no curvature at the ends. In one variable it is also the thin plate spline on its knots. */
    static Smoother.Functions natural(SmoothCall call) {
        DistinctValues distinct = call.distinct(0);
        CubicSplines splines = new CubicSplines(distinct.knots(call.size(distinct, USUAL_SIZE, 3)));
        OSullivan form = OSullivan.of(splines, call.values().get(0));
        double[] ends = distinct.range();
        List<double[]> curves =
                Subspaces.constrained(form.curves(), List.of(splines.inside(ends[0], 2), splines.inside(ends[1], 2)));
        Penalty penalty = new Ridge(new OSullivan(form.line(), curves).amplitude(splines));
        return new Smoother.Functions(splines, ones(splines), List.of(form.line()), curves, penalty);
    }

    /** Cubic splines whose value, slope and curvature agree at the two ends. */
    static Smoother.Functions cyclic(SmoothCall call) {
        DistinctValues distinct = call.distinct(0);
        int size = call.size(distinct, USUAL_SIZE, 4);
        double[] ends = call.options().interval("range", distinct.range());
        double[] knots = call.options().has("range") ? even(ends, size) : distinct.knots(size);
        CubicSplines splines = new CubicSplines(knots);
        IntFunction<SparseVector> gap =
                order -> splines.inside(ends[1], order).plus(-1, splines.inside(ends[0], order));
        OSullivan form = OSullivan.of(splines, knots);
        SparseVector rise = gap.apply(0);
        List<double[]> curves = Subspaces.constrained(form.curves(), List.of(gap.apply(1), gap.apply(2))).stream()
                .map(curve -> Vectors.along(curve, -rise.dot(curve) / rise.dot(form.line()), form.line()))
                .toList();
        return call.centred(new Cyclic(splines), ones(splines), List.of(), curves);
    }

    /** The P-spline of Eilers and Marx (1996): B-splines on even knots, whose differences are the penalized coefficients. */
    static Smoother.Functions differenced(SmoothCall call) {
        int degree = call.options().whole("degree", 3, 0, MOST_DEGREE);
        int order = call.options().whole("order", Math.min(2, degree + 1), 1, degree + 1);
        DistinctValues distinct = call.distinct(0);
        int size = call.size(distinct, USUAL_SIZE, Math.max(degree, order) + 1);
        double[] ends = call.range(distinct);
        BSplines splines = new BSplines(even(ends, size - degree + 1), degree);
        double width = (ends[1] - ends[0]) / (size - degree);
        List<DoubleUnaryOperator> functions = new ArrayList<>();
        for (int j = order; j < size; j++) {
            double[] weights = new double[size];
            weights[j] = 1;
            for (int sums = 0; sums < order; sums++) {
                for (int i = j + 1; i < size; i++) {
                    weights[i] += weights[i - 1];
                }
            }
            functions.add(x -> onEvenKnots(weights, degree, (x - ends[0]) / width));
        }
        return withPolynomials(call, splines, order - 1, functions);
    }

    /** Truncated powers (x − knot)₊ᵈ with a ridge penalty, for x in units of its standard deviation. */
    static Smoother.Functions truncated(SmoothCall call) {
        int degree = call.options().whole("degree", 2, 0, MOST_DEGREE);
        DistinctValues distinct = call.distinct(0);
        int count = call.size(distinct, USUAL_SIZE, degree + 2) - degree + 1;
        double[] knots = call.options().choice("knots", "quantiles", "even").equals("even")
                ? even(distinct.range(), count)
                : distinct.knots(count);
        double unit = Moments.of(call.values().get(0)).sd();
        List<DoubleUnaryOperator> functions = Arrays.stream(knots, 1, knots.length - 1)
                .<DoubleUnaryOperator>mapToObj(knot -> x -> x > knot ? Math.pow((x - knot) / unit, degree) : 0)
                .toList();
        return withPolynomials(call, new BSplines(knots, degree), degree, functions);
    }

    private static Smoother.Functions withPolynomials(
            SmoothCall call, BSplines splines, int freeDegree, List<DoubleUnaryOperator> penalized) {
        Moments moments = Moments.of(call.values().get(0));
        List<DoubleUnaryOperator> all = new ArrayList<>();
        IntStream.rangeClosed(1, freeDegree)
                .forEach(power -> all.add(x -> Math.pow((x - moments.mean()) / moments.sd(), power)));
        all.addAll(penalized);
        List<double[]> weights = splines.weightsOf(all);
        return call.centred(
                splines.fastest(),
                ones(splines),
                weights.subList(0, freeDegree),
                weights.subList(freeDegree, all.size()));
    }

    /** De Boor's algorithm where the knots are the whole numbers. */
    private static double onEvenKnots(double[] weights, int degree, double x) {
        int piece = Math.max(0, Math.min((int) x, weights.length - degree - 1));
        double[] blend = Arrays.copyOfRange(weights, piece, piece + degree + 1);
        for (int step = 1; step <= degree; step++) {
            for (int k = degree; k >= step; k--) {
                blend[k] = blend[k - 1] + (blend[k] - blend[k - 1]) * (x - piece - k + degree) / (degree + 1 - step);
            }
        }
        return blend[degree];
    }

    /** Evenly spaced values from one end to the other. */
    static double[] even(double[] ends, int count) {
        double[] values = new double[count];
        Arrays.setAll(values, k -> k == count - 1 ? ends[1] : ends[0] + (ends[1] - ends[0]) * k / (count - 1));
        return values;
    }

    private static double[] ones(Basis splines) {
        return Vectors.filled(splines.size(), 1);
    }
}
