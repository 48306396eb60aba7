package org.missive.regression.internal.variable;

import java.util.Arrays;
import org.missive.core.internal.util.RankedValues;

/** Distinct numbers in rising order, wherever they are kept. */
public interface Ranked {
    long count();

    /** The numbers at some ranks, counted from zero. */
    double[] at(long... ranks);

    /** The distinct numbers among some. */
    static Ranked of(double[] values) {
        RankedValues ranked = new RankedValues(values);
        return new Ranked() {
            @Override
            public long count() {
                return ranked.count();
            }

            @Override
            public double[] at(long... ranks) {
                double[] found = new double[ranks.length];
                Arrays.setAll(found, k -> ranked.get((int) ranks[k]));
                return found;
            }
        };
    }

    /** Moves the distinct numbers of a sorted array to its front, and returns how many they are. */
    static int compact(double[] sorted) {
        int kept = 0;
        for (double value : sorted) {
            if (kept == 0 || value != sorted[kept - 1]) {
                sorted[kept++] = value;
            }
        }
        return kept;
    }
}
