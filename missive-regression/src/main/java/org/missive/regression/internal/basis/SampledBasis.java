package org.missive.regression.internal.basis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.Strip;

/** A basis at some points, for inner products of functions over them. Functions are weights on the basis. */
public final class SampledBasis {
    private static final int TILE = 256; // rows, to stay in the processor's cache
    private static final int POINTS_FOR_AMPLITUDE = 300; // it only scales a weak prior

    /** A function with less than this share of its size left is taken to repeat earlier ones. */
    private static final double OWN_SHARE = 1e-11;

    private static final double NO_AMPLITUDE = 1e-24; // a sum of squares that is only rounding

    private final Basis basis;
    private final List<double[]> inputs;
    private final List<Strip> strips;
    private final int rows;

    public SampledBasis(Basis basis, List<double[]> inputs) {
        this.basis = basis;
        this.inputs = inputs;
        strips = basis.strips(0, inputs);
        rows = inputs.get(0).length;
    }

    /** The functions that were separated, each with a mean square of one, and the others, orthogonal to them. */
    public record Split(List<double[]> separated, List<double[]> others) {}

    /** Makes some functions orthonormal in turn, dropping repeats, and removes their span from others. */
    public Split separate(List<double[]> leading, List<double[]> others) {
        List<double[]> pending = new ArrayList<>();
        Stream.concat(leading.stream(), others.stream()).forEach(function -> pending.add(function.clone()));
        List<double[]> separated = new ArrayList<>();
        for (int j = 0; j < leading.size(); j++) {
            double[] function = pending.get(j);
            double[] products = meanProducts(function);
            double square = Vectors.dot(products, function);
            if (square > Math.pow(OWN_SHARE * Vectors.maxAbs(leading.get(j)), 2)) {
                for (double[] later : pending.subList(j + 1, pending.size())) {
                    Vectors.addScaled(later, -Vectors.dot(products, later) / square, function);
                }
                separated.add(Vectors.scaled(1 / Math.sqrt(square), function));
            }
        }
        return new Split(separated, List.copyOf(pending.subList(leading.size(), pending.size())));
    }

    /** The mean, over the points, of a function times each function of the basis. */
    public double[] meanProducts(double[] function) {
        double[] products = new double[basis.size()];
        int[][] columns = new int[strips.size()][TILE];
        double[][] values = new double[strips.size()][Strip.CUBIC * TILE];
        for (int first = 0; first < rows; first += TILE) {
            int count = Math.min(TILE, rows - first);
            double[] logValues = new double[count];
            for (int s = 0; s < columns.length; s++) {
                strips.get(s).fill(first, count, columns[s], values[s]);
                int width = strips.get(s).width();
                for (int r = 0; r < count; r++) {
                    for (int k = 0; k < width; k++) {
                        logValues[r] += values[s][width * r + k] * function[columns[s][r] + k];
                    }
                }
            }
            for (int s = 0; s < columns.length; s++) {
                int width = strips.get(s).width();
                for (int r = 0; r < count; r++) {
                    for (int k = 0; k < width; k++) {
                        products[columns[s][r] + k] += values[s][width * r + k] * logValues[r];
                    }
                }
            }
        }
        return Vectors.scaled(1.0 / rows, products);
    }

    /** The basis at one of the points. */
    public SparseVector row(int index) {
        return basis.at(inputs.stream().mapToDouble(column -> column[index]).toArray(), 0);
    }

    /** Roughly the root mean square of a sum of the functions with standard normal coefficients. */
    public double amplitude(List<double[]> functions) {
        int count = Math.min(rows, POINTS_FOR_AMPLITUDE);
        double squares = 0;
        for (int k = 0; k < count; k++) {
            SparseVector row = row((int) ((long) k * rows / count));
            for (double[] function : functions) {
                squares += Math.pow(row.dot(function), 2);
            }
        }
        // Where the free functions fit every point, nothing is left and any unit will do.
        return squares > NO_AMPLITUDE ? Math.sqrt(squares / count) : 1;
    }
}
