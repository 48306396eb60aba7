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
}
