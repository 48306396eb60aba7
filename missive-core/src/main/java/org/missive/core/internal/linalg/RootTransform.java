package org.missive.core.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The linear map T from the root's model coefficients, on which priors are simple, to its local coefficients, in which
 * rows are sparse. Centring and a spline's mixed-model form live here, so they cost nothing per row.
 *
 * @param columns the columns of T, with indices counted from the start of the root
 */
public record RootTransform(int localSize, List<SparseVector> columns) {
    public RootTransform {
        columns = List.copyOf(columns);
    }

    public static RootTransform identity(int size) {
        List<SparseVector> columns = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            columns.add(SparseVector.of(j, 1));
        }
        return new RootTransform(size, columns);
    }

    public int modelSize() {
        return columns.size();
    }

    /** Applies T to the root part of a whole model vector; the part before {@code rootStart} is copied. */
    public double[] toLocal(double[] model, int rootStart) {
        double[] local = new double[rootStart + localSize];
        System.arraycopy(model, 0, local, 0, rootStart);
        for (int j = 0; j < columns.size(); j++) {
            columns.get(j).addTo(local, rootStart, model[rootStart + j]);
        }
        return local;
    }

    /** Returns Tᵀ times the root part of a whole local vector. */
    public double[] pullBack(double[] local, int rootStart) {
        double[] model = new double[columns.size()];
        for (int j = 0; j < model.length; j++) {
            model[j] = columns.get(j).dot(local, rootStart);
        }
        return model;
    }

    /** Adds TᵀAT to the upper triangle of a model matrix, for a local matrix A with both triangles filled. */
    public void addPulledBack(double[] local, double[] model) {
        int size = columns.size();
        double[] row = new double[localSize];
        for (int i = 0; i < size; i++) {
            combineRows(columns.get(i), local, localSize, row);
            for (int j = i; j < size; j++) {
                model[i * size + j] += columns.get(j).dot(row);
            }
        }
    }

    /** Returns TATᵀ for a model matrix A with both triangles filled. */
    public double[] pushForward(double[] model) {
        int size = columns.size();
        double[] local = new double[localSize * localSize];
        double[] row = new double[localSize];
        for (int i = 0; i < size; i++) {
            Arrays.fill(row, 0);
            for (int j = 0; j < size; j++) {
                columns.get(j).addTo(row, 0, model[i * size + j]);
            }
            SparseVector column = columns.get(i);
            for (int k = 0; k < column.size(); k++) {
                int at = column.indices()[k] * localSize;
                double value = column.values()[k];
                for (int j = 0; j < localSize; j++) {
                    local[at + j] += value * row[j];
                }
            }
        }
        return local;
    }

    private static void combineRows(SparseVector weights, double[] matrix, int width, double[] row) {
        Arrays.fill(row, 0);
        for (int k = 0; k < weights.size(); k++) {
            int at = weights.indices()[k] * width;
            double value = weights.values()[k];
            for (int j = 0; j < width; j++) {
                row[j] += value * matrix[at + j];
            }
        }
    }
}
