package org.missive.regression.internal.basis;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;

/** Linear algebra on lists of functions, each given by its weights on one basis. */
public final class Subspaces {

    private Subspaces() {}

    /** The sum of functions with the given coefficients. */
    public static double[] combine(List<double[]> functions, double[] coefficients) {
        double[] sum = new double[functions.get(0).length];
        for (int j = 0; j < coefficients.length; j++) {
            Vectors.addScaled(sum, coefficients[j], functions.get(j));
        }
        return sum;
    }

    /** Orthonormal vectors that span all that is orthogonal to some independent ones. */
    public static List<double[]> complement(List<double[]> vectors) {
        DMatrixRMaj columns = CommonOps_DDRM.transpose(new DMatrixRMaj(vectors.toArray(double[][]::new)), null);
        QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(columns.numRows, columns.numCols);
        if (!qr.decompose(columns)) {
            throw new NotPositiveDefiniteException();
        }
        DMatrixRMaj rotation = qr.getQ(null, false);
        return IntStream.range(vectors.size(), rotation.numCols)
                .mapToObj(j -> CommonOps_DDRM.extractColumn(rotation, j, null).data)
                .toList();
    }

    /** The combinations of the functions that give zero under each linear condition, with the same ridge penalty. */
    public static List<double[]> constrained(List<double[]> functions, List<SparseVector> conditions) {
        List<double[]> rows = conditions.stream()
                .map(condition -> functions.stream().mapToDouble(condition::dot).toArray())
                .toList();
        return complement(rows).stream().map(mix -> combine(functions, mix)).toList();
    }

    /** The spectrum of the matrix of inner products of the functions, given the symmetric map behind those. */
    public static Matrices.Spectrum spectrum(List<double[]> functions, UnaryOperator<double[]> map) {
        return Matrices.spectrum(products(functions, map));
    }

    /** That matrix itself. */
    public static double[] products(List<double[]> functions, UnaryOperator<double[]> map) {
        int n = functions.size();
        double[] products = new double[n * n];
        for (int i = 0; i < n; i++) {
            double[] mapped = map.apply(functions.get(i));
            for (int j = i; j < n; j++) {
                products[i * n + j] = Vectors.dot(mapped, functions.get(j));
            }
        }
        Matrices.mirror(products, n);
        return products;
    }
}
