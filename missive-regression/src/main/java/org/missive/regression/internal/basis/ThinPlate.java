package org.missive.regression.internal.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.json.JsonObject;

/**
 * The low-rank thin plate basis in d ≥ 2 variables: the monomials of degree below m, the constant first, then a radial
 * function about each knot. The order m is the least with 2m > d. All variables share one unit of length.
 */
public final class ThinPlate implements Basis {
    private final List<double[]> ranges;
    private final List<double[]> knots;
    private final List<int[]> monomials = new ArrayList<>();
    private final int power;
    private final double unit;

    public ThinPlate(List<double[]> ranges, List<double[]> knots) {
        this.ranges = ranges;
        this.knots = knots;
        int order = ranges.size() / 2 + 1;
        power = 2 * order - ranges.size();
        unit = 0.5
                * ranges.stream()
                        .mapToDouble(range -> range[1] - range[0])
                        .max()
                        .orElseThrow();
        monomials.add(new int[0]);
        for (int k = 0; k < monomials.size(); k++) {
            int[] factors = monomials.get(k);
            for (int v = factors.length == 0 ? 0 : factors[factors.length - 1];
                    factors.length + 1 < order && v < ranges.size();
                    v++) {
                int[] longer = Arrays.copyOf(factors, factors.length + 1);
                longer[factors.length] = v;
                monomials.add(longer);
            }
        }
    }

    public List<double[]> knots() {
        return knots;
    }

    /** The number of monomials, which the penalty leaves alone. */
    public int polynomials() {
        return monomials.size();
    }

    @Override
    public int size() {
        return monomials.size() + knots.size();
    }

    @Override
    public List<double[]> ranges() {
        return ranges;
    }

    @Override
    public SparseVector at(double[] point, int derivative) {
        double[] values = new double[size()];
        Arrays.setAll(values, j -> value(j, point));
        return SparseVector.run(0, values);
    }

    /** The radial function's sign is the one that makes the bending energy positive. */
    private double value(int function, double[] point) {
        if (function < monomials.size()) {
            double product = 1;
            for (int v : monomials.get(function)) {
                product *= (point[v] - 0.5 * (ranges.get(v)[0] + ranges.get(v)[1])) / unit;
            }
            return product;
        }
        double square = SpaceFilling.squaredDistance(point, knots.get(function - monomials.size())) / (unit * unit);
        return power == 1 ? -Math.sqrt(square) : square == 0 ? 0 : 0.5 * square * Math.log(square);
    }

    @Override
    public List<Strip> strips(int first, List<double[]> inputs) {
        return IntStream.range(0, size())
                .<Strip>mapToObj(function -> new Values(this, first, function, inputs))
                .toList();
    }

    /** One function at each row, worked out as needed so that no dense design is ever stored. */
    private record Values(ThinPlate basis, int first, int function, List<double[]> inputs) implements Strip {

        @Override
        public boolean stationary() {
            return true;
        }

        @Override
        public void fill(int firstRow, int count, int[] columns, double[] values) {
            Arrays.fill(columns, 0, count, first + function);
            double[] point = new double[inputs.size()];
            for (int r = 0; r < count; r++) {
                for (int v = 0; v < point.length; v++) {
                    point[v] = inputs.get(v)[firstRow + r];
                }
                values[r] = basis.value(function, point);
            }
        }
    }

    @Override
    public JsonObject json() {
        return new JsonObject().put("kind", "thinPlate").put("ranges", ranges).put("knots", knots);
    }
}
