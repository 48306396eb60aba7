package org.missive.core.internal.linalg;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** A vector given by its non-zero entries, in increasing order of index. */
public record SparseVector(int[] indices, double[] values) {
    public static SparseVector of(int index, double value) {
        return new SparseVector(new int[] {index}, new double[] {value});
    }

    /** The vector whose entries from {@code first} on are the given ones. */
    public static SparseVector run(int first, double[] values) {
        int[] indices = new int[values.length];
        Arrays.setAll(indices, i -> first + i);
        return new SparseVector(indices, values);
    }

    public static SparseVector of(Map<Integer, Double> entries) {
        int[] indices = new int[entries.size()];
        double[] values = new double[entries.size()];
        int at = 0;
        for (Map.Entry<Integer, Double> entry : new TreeMap<>(entries).entrySet()) {
            indices[at] = entry.getKey();
            values[at++] = entry.getValue();
        }
        return new SparseVector(indices, values);
    }

    public int size() {
        return indices.length;
    }

    public double dot(double[] dense) {
        return dot(dense, 0);
    }

    /** The inner product with the part of a dense array that starts at {@code offset}. */
    public double dot(double[] dense, int offset) {
        double sum = 0;
        for (int k = 0; k < indices.length; k++) {
            sum += values[k] * dense[offset + indices[k]];
        }
        return sum;
    }

    /** Adds {@code scale} times this vector to the part of a dense array that starts at {@code offset}. */
    public void addTo(double[] dense, int offset, double scale) {
        for (int k = 0; k < indices.length; k++) {
            dense[offset + indices[k]] += scale * values[k];
        }
    }

    /** Returns this + scale × other. */
    public SparseVector plus(double scale, SparseVector other) {
        Map<Integer, Double> entries = new HashMap<>();
        for (int k = 0; k < size(); k++) {
            entries.put(indices[k], values[k]);
        }
        for (int k = 0; k < other.size(); k++) {
            entries.merge(other.indices[k], scale * other.values[k], Double::sum);
        }
        return of(entries);
    }
}
