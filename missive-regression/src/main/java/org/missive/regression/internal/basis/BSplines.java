package org.missive.regression.internal.basis;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.json.JsonObject;

/**
 * B-splines of any degree, continued as straight lines beyond the boundary. {@link CubicSplines} is the fast special case.
 *
 * @param knots the distinct knots, boundaries included
 */
public record BSplines(double[] knots, int degree) implements Basis {

    /** The fastest basis for these splines. */
    public Basis fastest() {
        return degree == 3 ? new CubicSplines(knots) : this;
    }

    @Override
    public int size() {
        return knots.length + degree - 1;
    }

    @Override
    public List<double[]> ranges() {
        return List.of(new double[] {knots[0], knots[knots.length - 1]});
    }

    @Override
    public int derivatives() {
        return Math.min(2, Math.max(degree - 1, 0));
    }

    @Override
    public SparseVector at(double[] point, int derivative) {
        double inside = Math.max(knots[0], Math.min(point[0], knots[knots.length - 1]));
        int found = Arrays.binarySearch(knots, inside);
        int piece = Math.min(found >= 0 ? found : -found - 2, knots.length - 2);
        if (inside == point[0]) {
            return SparseVector.run(piece, values(piece, inside, derivative));
        }
        double[] values = derivative > 1 ? new double[degree + 1] : values(piece, inside, derivative);
        if (derivative == 0 && degree > 0) {
            Vectors.addScaled(values, point[0] - inside, values(piece, inside, 1));
        }
        return SparseVector.run(piece, values);
    }

    /** The recurrence of Cox and de Boor, whose last steps differentiate. */
    private double[] values(int piece, double x, int derivative) {
        double[] values = new double[degree + 2];
        values[degree] = 1;
        for (int order = 1; order <= degree; order++) {
            boolean differentiate = order > degree - derivative;
            for (int k = degree - order; k <= degree; k++) {
                int i = piece + k;
                double rise = knot(i + order) - knot(i);
                double fall = knot(i + order + 1) - knot(i + 1);
                values[k] = (rise > 0 ? values[k] * (differentiate ? order : x - knot(i)) / rise : 0)
                        + (fall > 0 ? values[k + 1] * (differentiate ? -order : knot(i + order + 1) - x) / fall : 0);
            }
        }
        return Arrays.copyOf(values, degree + 1);
    }

    private double knot(int index) {
        return knots[Math.max(0, Math.min(index - degree, knots.length - 1))];
    }

    /** The weights of functions that are splines on these knots, found by interpolating at the Greville points. */
    public List<double[]> weightsOf(List<DoubleUnaryOperator> functions) {
        int size = size();
        DMatrixRMaj design = new DMatrixRMaj(size, size);
        DMatrixRMaj values = new DMatrixRMaj(size, functions.size());
        for (int i = 0; i < size; i++) {
            double point = degree == 0 ? 0.5 * (knots[i] + knots[i + 1]) : 0;
            for (int k = 1; k <= degree; k++) {
                point += knot(i + k) / degree;
            }
            at(new double[] {point}, 0).addTo(design.data, i * size, 1);
            for (int j = 0; j < functions.size(); j++) {
                values.set(i, j, functions.get(j).applyAsDouble(point));
            }
        }
        DMatrixRMaj weights = new DMatrixRMaj(size, functions.size());
        CommonOps_DDRM.solve(design, values, weights);
        return IntStream.range(0, functions.size())
                .mapToObj(j -> CommonOps_DDRM.extractColumn(weights, j, null).data)
                .toList();
    }

    @Override
    public List<Strip> strips(int first, List<double[]> inputs) {
        double[] x = inputs.get(0);
        return IntStream.rangeClosed(0, degree)
                .<Strip>mapToObj(k -> (firstRow, count, columns, values) -> {
                    for (int r = 0; r < count; r++) {
                        SparseVector row = at(new double[] {x[firstRow + r]}, 0);
                        columns[r] = first + row.indices()[k];
                        values[r] = row.values()[k];
                    }
                })
                .toList();
    }

    @Override
    public JsonObject json() {
        return new JsonObject().put("kind", "splines").put("knots", knots).put("degree", degree);
    }
}
