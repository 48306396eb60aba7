package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Words;
import org.missive.regression.internal.basis.SpaceFilling;
import org.missive.regression.internal.basis.Subspaces;
import org.missive.regression.internal.basis.ThinPlate;

/** The thin plate spline on space-filling knots: the penalty is the exact bending energy of the surface. */
final class ThinPlateSmoother {
    private static final double COLLINEAR_SHARE = 1e-12; // of the largest eigenvalue: the knots lie on a line
    private static final double ZERO_EIGENVALUE = 1e-13; // a share of the largest that is only rounding
    private static final int MOST_RANGE_RATIO = 20; // beyond it the variables are hardly in one unit

    /** What each penalized function belongs to. */
    enum Functions {
        BY_KNOT,
        BY_EIGENVECTOR
    }

    private ThinPlateSmoother() {}

    static Smoother.Functions functions(SmoothCall call) {
        return functions(call, Functions.BY_EIGENVECTOR);
    }

    /**
     * Makes the functions.
     *
     * @param kind with one about each knot, the penalized functions are a few more than their span needs
     */
    static Smoother.Functions functions(SmoothCall call, Functions kind) {
        ThinPlate basis = basis(call);
        int polynomials = basis.polynomials();
        List<double[]> rows =
                basis.knots().stream().map(knot -> basis.at(knot, 0).values()).toList();
        List<double[]> conditions = IntStream.range(0, polynomials)
                .mapToObj(j -> rows.stream().mapToDouble(row -> row[j]).toArray())
                .toList();
        double[] products =
                Subspaces.spectrum(conditions, UnaryOperator.identity()).values();
        if (products[0] < COLLINEAR_SHARE * products[polynomials - 1]) {
            throw new BadInputException(
                    call.call().text(),
                    "its points lie along a line, or its variables have very different units; use te(), or scale() each variable");
        }
        List<double[]> allowed = Subspaces.complement(conditions);
        double[] kernel = rows.stream()
                .flatMapToDouble(row -> Arrays.stream(row, polynomials, row.length))
                .toArray();
        Matrices.Spectrum energy = Subspaces.spectrum(allowed, weights -> Matrices.apply(kernel, weights));
        List<double[]> directions = new ArrayList<>();
        List<double[]> penalized = new ArrayList<>();
        for (int k = 0; k < allowed.size(); k++) {
            // Knots that nearly coincide leave directions with no energy that the arithmetic can see.
            if (energy.values()[k] > ZERO_EIGENVALUE * Vectors.maxAbs(energy.values())) {
                double[] direction = Subspaces.combine(allowed, energy.vectors()[k]);
                double[] function = new double[basis.size()];
                SparseVector.run(polynomials, direction).addTo(function, 0, 1 / Math.sqrt(energy.values()[k]));
                directions.add(direction);
                penalized.add(function);
            }
        }
        List<double[]> monomials = IntStream.range(0, polynomials)
                .mapToObj(j -> {
                    double[] function = new double[basis.size()];
                    function[j] = 1;
                    return function;
                })
                .toList();
        return call.centred(
                basis,
                monomials.get(0),
                monomials.subList(1, polynomials),
                kind == Functions.BY_KNOT ? aboutKnots(penalized, directions) : penalized);
    }

    /** Rotating back gives the symmetric root of the penalty, whose columns stay near their knots. */
    private static List<double[]> aboutKnots(List<double[]> functions, List<double[]> directions) {
        return IntStream.range(0, directions.get(0).length)
                .mapToObj(knot -> Subspaces.combine(
                        functions,
                        directions.stream()
                                .mapToDouble(direction -> direction[knot])
                                .toArray()))
                .toList();
    }

    private static ThinPlate basis(SmoothCall call) {
        int variables = call.values().size();
        List<double[]> ranges = IntStream.range(0, variables)
                .mapToObj(v -> call.distinct(v).range())
                .toList();
        List<double[]> candidates = SpaceFilling.candidates(call.values());
        int least = new ThinPlate(ranges, List.of()).polynomials() + 1;
        int size = call.options()
                .whole("k", Math.min(variables == 2 ? 30 : 90, candidates.size()), least, SmoothCall.MOST_FUNCTIONS);
        if (candidates.size() < Math.max(size, least)) {
            throw new BadInputException(
                    call.call().text(),
                    "it needs " + Math.max(size, least) + " knots and the data have "
                            + Words.count(candidates.size(), "distinct point") + "; lower k, or use linear terms");
        }
        DoubleSummaryStatistics widths =
                ranges.stream().mapToDouble(range -> range[1] - range[0]).summaryStatistics();
        if (widths.getMax() > MOST_RANGE_RATIO * widths.getMin()) {
            call.context()
                    .notes()
                    .accept(call.call().text()
                            + " is equally smooth in every direction, but its variables' ranges differ"
                            + " more than twentyfold; te() suits variables with different units");
        }
        return new ThinPlate(ranges, SpaceFilling.knots(candidates, size));
    }
}
