package org.missive.core.internal.chain;

import java.util.Arrays;
import org.missive.core.internal.graph.Belief;

/** The belief of a {@link ChainNode}. */
public interface ChainBelief extends Belief {
    int size();

    double mean(int index);

    double variance(int index);

    /** The means of a run of entries. */
    default double[] means(int start, int count) {
        double[] means = new double[count];
        Arrays.setAll(means, i -> mean(start + i));
        return means;
    }
}
