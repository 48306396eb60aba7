package org.missive.regression.internal.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.json.JsonObject;

/** Every product of one function from each of several cubic spline bases. The last margin varies fastest. */
public record TensorProduct(List<Basis> margins) implements Basis {

    @Override
    public int size() {
        return margins.stream().mapToInt(Basis::size).reduce(1, Math::multiplyExact);
    }

    @Override
    public List<double[]> ranges() {
        return margins.stream().map(margin -> margin.ranges().get(0)).toList();
    }

    @Override
    public boolean isCyclic(int variable) {
        return margins.get(variable).isCyclic(0);
    }

    @Override
    public SparseVector at(double[] point, int derivative) {
        SparseVector product = SparseVector.of(0, 1);
        for (int v = 0; v < margins.size(); v++) {
            SparseVector own = margins.get(v).at(new double[] {point[v]}, 0);
            int[] indices = new int[product.size() * own.size()];
            for (int k = 0; k < indices.length; k++) {
                indices[k] = product.indices()[k / own.size()] * margins.get(v).size() + own.indices()[k % own.size()];
            }
            product = new SparseVector(indices, outer(product.values(), own.values()));
        }
        return product;
    }

    /** The weights of the product of two functions. */
    public static double[] outer(double[] slow, double[] fast) {
        double[] product = new double[slow.length * fast.length];
        Arrays.setAll(product, k -> slow[k / fast.length] * fast[k % fast.length]);
        return product;
    }

    @Override
    public List<Strip> strips(int first, List<double[]> inputs) {
        int last = margins.size() - 1;
        List<Strip> strips = margins.get(last).strips(first, inputs.subList(last, last + 1));
        int stride = margins.get(last).size();
        for (int v = last - 1; v >= 0; v--) {
            Strip margin = margins.get(v).strips(0, inputs.subList(v, v + 1)).get(0);
            List<Strip> wider = new ArrayList<>();
            for (int k = 0; k < Strip.CUBIC; k++) {
                for (Strip rest : strips) {
                    wider.add(new Times(margin, k, stride, rest));
                }
            }
            strips = wider;
            stride *= margins.get(v).size();
        }
        return strips;
    }

    /** A strip of the later margins, times one of the four splines of an earlier one. */
    private record Times(Strip margin, int spline, int stride, Strip rest) implements Strip {

        @Override
        public int width() {
            return CUBIC;
        }

        @Override
        public void fill(int firstRow, int count, int[] columns, double[] values) {
            int[] pieces = new int[count];
            double[] factors = new double[CUBIC * count];
            margin.fill(firstRow, count, pieces, factors);
            rest.fill(firstRow, count, columns, values);
            for (int r = 0; r < count; r++) {
                columns[r] += stride * (pieces[r] + spline);
                for (int k = 0; k < CUBIC; k++) {
                    values[CUBIC * r + k] *= factors[CUBIC * r + spline];
                }
            }
        }
    }

    @Override
    public JsonObject json() {
        return new JsonObject()
                .put("kind", "tensor")
                .put("margins", margins.stream().map(Basis::json).toList());
    }
}
