package org.missive.core.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The linear map T from the root's model coefficients, on which priors are simple, to its local coefficients, in which
 * rows are sparse. Centring and a spline's mixed-model form live here, so they cost nothing per row.
 *
 * @param columns the columns of T, with indices counted from the start of the root
 * @param transformed the number of leading columns that do anything. The rest, which may be thousands of crossed groups,
 *     only copy the last coefficients
 */
public record RootTransform(int localSize, List<SparseVector> columns, int transformed) {
    public RootTransform(int localSize, List<SparseVector> columns) {
        this(localSize, columns, countTransformed(localSize, columns));
    }

    private static int countTransformed(int localSize, List<SparseVector> columns) {
        int gap = localSize - columns.size();
        int count = columns.size();
        while (count > 0
                && columns.get(count - 1).size() == 1
                && columns.get(count - 1).indices()[0] == count - 1 + gap
                && columns.get(count - 1).values()[0] == 1) {
            count--;
        }
        int copied = count + gap;
        boolean apart = columns.subList(0, count).stream()
                .allMatch(column -> column.size() == 0 || column.indices()[column.size() - 1] < copied);
        return apart ? count : columns.size();
    }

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

    /** Adds TᵀAT to the upper triangle of a model matrix, given the upper triangle of A, whose lower it may overwrite. */
    public void addPulledBack(double[] local, double[] model) {
        int size = columns.size();
        int gap = localSize - size;
        for (int i = 0; i < transformed + gap; i++) {
            for (int j = 0; j < i; j++) {
                local[i * localSize + j] = local[j * localSize + i];
            }
        }
        double[] row = new double[localSize];
        for (int i = 0; i < transformed; i++) {
            combineRows(columns.get(i), local, localSize, row);
            for (int j = i; j < size; j++) {
                model[i * size + j] += columns.get(j).dot(row);
            }
        }
        for (int i = transformed; i < size; i++) {
            addRun(local, (i + gap) * (localSize + 1), model, i * (size + 1), size - i);
        }
    }

    private static void addRun(double[] source, int from, double[] target, int to, int count) {
        for (int k = 0; k < count; k++) {
            target[to + k] += source[from + k];
        }
    }

    /** Returns TATᵀ for a model matrix A with both triangles filled. */
    double[] pushForward(double[] model) {
        int size = columns.size();
        int gap = localSize - size;
        double[] local = new double[localSize * localSize];
        double[] row = new double[localSize];
        for (int i = 0; i < size; i++) {
            Arrays.fill(row, 0, transformed + gap, 0);
            for (int j = 0; j < transformed; j++) {
                columns.get(j).addTo(row, 0, model[i * size + j]);
            }
            System.arraycopy(model, i * size + transformed, row, transformed + gap, size - transformed);
            if (i >= transformed) {
                System.arraycopy(row, 0, local, (i + gap) * localSize, localSize);
                continue;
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
