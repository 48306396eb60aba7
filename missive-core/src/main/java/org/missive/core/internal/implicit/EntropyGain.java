package org.missive.core.internal.implicit;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.missive.core.internal.math.Logistic;

/**
 * How much more entropy a mixture of K unit normals has than one of them, estimated from draws yₛ = νₛ + eₛ:
 *
 * <pre>gain = meanₛ [log N(yₛ; νₛ) − log (1/K) Σₖ N(yₛ; νₖ)]</pre>
 *
 * The densities are those of all terms together, and the sum includes the centre that made the draw, so the objective
 * stays a lower bound. Mixing within each term and then multiplying would not.
 *
 * @param gradient in the centres
 */
record EntropyGain(double value, DMatrixRMaj gradient) {
    /** A centre with less than this share of a draw's density does not move. */
    private static final double LEAST_SHARE = 1e-9;

    /** Takes a row of noise for each of the first few centres. */
    static EntropyGain of(DMatrixRMaj centres, DMatrixRMaj noise) {
        int size = centres.numCols;
        int count = noise.numRows;
        DMatrixRMaj draws = CommonOps_DDRM.add(CommonOps_DDRM.extract(centres, 0, count, 0, size), noise, null);
        DMatrixRMaj products = CommonOps_DDRM.multTransB(draws, centres, null);
        double[] lengths = CommonOps_DDRM.sumRows(CommonOps_DDRM.elementMult(centres, centres, null), null).data;
        DMatrixRMaj gradient = new DMatrixRMaj(centres.numRows, size);
        double[] logValues = new double[centres.numRows];
        double value = 0;
        for (int s = 0; s < count; s++) {
            for (int k = 0; k < logValues.length; k++) {
                logValues[k] = products.unsafe_get(s, k) - 0.5 * lengths[k];
            }
            double total = Logistic.logSumExp(logValues);
            value += (logValues[s] - total + Math.log(logValues.length)) / count;
            for (int k = 0; k < logValues.length; k++) {
                double share = Math.exp(logValues[k] - total);
                for (int j = 0; j < size && share > LEAST_SHARE; j++) {
                    double push = share / count * (draws.data[s * size + j] - centres.data[k * size + j]);
                    gradient.data[s * size + j] += push;
                    gradient.data[k * size + j] -= push;
                }
            }
        }
        return new EntropyGain(value, gradient);
    }
}
