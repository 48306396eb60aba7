package org.missive.core.internal.discrete;

import java.util.Arrays;

/**
 * Links a table to a smaller one over some of its variables, in any order. It stores strides, not an index for each
 * entry, and treats neighbouring variables that move together as one axis.
 */
final class Projection {
    /** The length of each axis of the large table, fastest first. */
    private final int[] lengths;

    /** How far a step along each axis moves in the small table. */
    private final int[] strides;

    private final int smallEntries;

    Projection(Network network, int[] large, int[] small) {
        int[] axisLengths = new int[large.length + 1];
        int[] axisStrides = new int[large.length + 1];
        int axes = 0;
        for (int i = large.length - 1; i >= 0; i--) {
            int stride = stride(network, small, large[i]);
            if (axes > 0 && stride == axisStrides[axes - 1] * axisLengths[axes - 1]) {
                axisLengths[axes - 1] *= network.size(large[i]);
            } else {
                axisLengths[axes] = network.size(large[i]);
                axisStrides[axes++] = stride;
            }
        }
        if (axes == 0) {
            axisLengths[axes++] = 1;
        }
        lengths = Arrays.copyOf(axisLengths, axes);
        strides = Arrays.copyOf(axisStrides, axes);
        smallEntries = (int) network.jointValues(small);
    }

    /** Adds to each entry of the large table the small table's entry for the same values. */
    void spread(double[] small, double[] large) {
        int[] counters = new int[lengths.length];
        int run = lengths[0];
        int stride = strides[0];
        for (int start = 0, at = 0; start < large.length; start += run, at = next(counters, at)) {
            for (int i = 0; i < run; i++) {
                large[start + i] += small[at + i * stride];
            }
        }
    }

    /** Sums the large table over the variables that the small one lacks. */
    double[] sum(double[] large) {
        double[] small = new double[smallEntries];
        int[] counters = new int[lengths.length];
        int run = lengths[0];
        int stride = strides[0];
        for (int start = 0, at = 0; start < large.length; start += run, at = next(counters, at)) {
            for (int i = 0; i < run; i++) {
                small[at + i * stride] += large[start + i];
            }
        }
        return small;
    }

    /** As {@link #sum}, on logarithms. Each sum is scaled by its own largest term, so none underflows. */
    double[] logSum(double[] large) {
        double[] largest = new double[smallEntries];
        Arrays.fill(largest, -Double.MAX_VALUE);
        double[] totals = new double[smallEntries];
        int[] counters = new int[lengths.length];
        for (int start = 0, at = 0; start < large.length; start += lengths[0], at = next(counters, at)) {
            for (int i = 0, to = at; i < lengths[0]; i++, to += strides[0]) {
                double excess = large[start + i] - largest[to];
                if (excess > 0) {
                    totals[to] = totals[to] == 0 ? 1 : 1 + totals[to] * Math.exp(-excess);
                    largest[to] = large[start + i];
                } else {
                    totals[to] += Math.exp(excess);
                }
            }
        }
        Arrays.setAll(totals, i -> largest[i] + Math.log(totals[i]));
        return totals;
    }

    private int next(int[] counters, int from) {
        int at = from;
        for (int axis = 1; axis < lengths.length; axis++) {
            at += strides[axis];
            if (++counters[axis] < lengths[axis]) {
                break;
            }
            counters[axis] = 0;
            at -= strides[axis] * lengths[axis];
        }
        return at;
    }

    private static int stride(Network network, int[] scope, int variable) {
        int stride = 1;
        for (int i = scope.length - 1; i >= 0; i--) {
            if (scope[i] == variable) {
                return stride;
            }
            stride *= network.size(scope[i]);
        }
        return 0;
    }
}
