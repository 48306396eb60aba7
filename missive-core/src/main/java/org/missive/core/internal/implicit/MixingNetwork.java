package org.missive.core.internal.implicit;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;

/**
 * Turns normal noise ε into the centres of a mixture: ν = [ε, relu(εU + c)] W, less the batch's mean. The direct link
 * from ε lets it start at the normal answer. It learns by Adam.
 */
final class MixingNetwork {
    static final int INPUTS = 16; // dimensions of noise
    private static final int HIDDEN = 16; // units: the mixing distribution is nearly normal

    /** U, with c as its last row. */
    final DMatrixRMaj first = new DMatrixRMaj(INPUTS + 1, HIDDEN);

    /** W. */
    final DMatrixRMaj second;

    private final double[][] momenta;
    private final double[][] energies;
    private int steps;

    /** A batch, with a row for each centre. The inputs end in a column of ones. */
    record Batch(DMatrixRMaj inputs, DMatrixRMaj features, DMatrixRMaj centres) {}

    /** Starts where unit normal kernels at the centres would have the given precision's widest directions. */
    MixingNetwork(Matrices.Spectrum precision, Randomness random) {
        int size = precision.values().length;
        second = new DMatrixRMaj(INPUTS + HIDDEN, size);
        Arrays.setAll(first.data, k -> random.normal() * Math.sqrt(2.0 / INPUTS));
        for (int i = 0; i < Math.min(INPUTS, size); i++) {
            double spread = Math.sqrt(Math.max(1 / Math.max(precision.values()[i], 1e-4) - 1, 0));
            System.arraycopy(Vectors.scaled(spread, precision.vectors()[i]), 0, second.data, i * size, size);
        }
        momenta = new double[][] {new double[first.data.length], new double[second.data.length]};
        energies = new double[][] {momenta[0].clone(), momenta[1].clone()};
    }

    static DMatrixRMaj noise(int rows, Randomness random) {
        DMatrixRMaj inputs = new DMatrixRMaj(rows, INPUTS + 1);
        Arrays.setAll(inputs.data, k -> k % (INPUTS + 1) == INPUTS ? 1 : random.normal());
        return inputs;
    }

    Batch forward(DMatrixRMaj inputs) {
        DMatrixRMaj hidden = CommonOps_DDRM.mult(inputs, first, null);
        DMatrixRMaj features = new DMatrixRMaj(inputs.numRows, INPUTS + HIDDEN);
        for (int row = 0; row < inputs.numRows; row++) {
            for (int j = 0; j < features.numCols; j++) {
                features.unsafe_set(
                        row,
                        j,
                        j < INPUTS ? inputs.unsafe_get(row, j) : Math.max(hidden.unsafe_get(row, j - INPUTS), 0));
            }
        }
        return new Batch(inputs, features, centred(CommonOps_DDRM.mult(features, second, null)));
    }

    /** The gradients in the two layers' weights, from that in the centres, which it overwrites. */
    double[][] backward(Batch batch, DMatrixRMaj gradient) {
        centred(gradient);
        DMatrixRMaj hidden = CommonOps_DDRM.multTransB(
                gradient, CommonOps_DDRM.extract(second, INPUTS, INPUTS + HIDDEN, 0, second.numCols), null);
        Arrays.setAll(
                hidden.data,
                k -> batch.features().unsafe_get(k / HIDDEN, INPUTS + k % HIDDEN) > 0 ? hidden.data[k] : 0);
        return new double[][] {
            CommonOps_DDRM.multTransA(batch.inputs(), hidden, null).data,
            CommonOps_DDRM.multTransA(batch.features(), gradient, null).data
        };
    }

    /** One step up the gradients. */
    void learn(double[][] gradients, double rate) {
        steps++;
        double length = rate * Math.sqrt(1 - Math.pow(0.999, steps)) / (1 - Math.pow(0.9, steps));
        for (int layer = 0; layer < gradients.length; layer++) {
            double[] weights = layer == 0 ? first.data : second.data;
            for (int k = 0; k < weights.length; k++) {
                double gradient = gradients[layer][k];
                momenta[layer][k] += 0.1 * (gradient - momenta[layer][k]);
                energies[layer][k] += 0.001 * (gradient * gradient - energies[layer][k]);
                weights[k] += length * momenta[layer][k] / (Math.sqrt(energies[layer][k]) + 1e-8);
            }
        }
    }

    private static DMatrixRMaj centred(DMatrixRMaj matrix) {
        double[] sums = CommonOps_DDRM.sumCols(matrix, null).data;
        for (int row = 0, at = 0; row < matrix.numRows; row++) {
            for (double sum : sums) {
                matrix.data[at++] -= sum / matrix.numRows;
            }
        }
        return matrix;
    }
}
