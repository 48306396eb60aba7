package org.missive.models.internal.belief;

import java.util.Arrays;
import org.missive.models.internal.term.Latent;

/** Where a run begins. */
public interface Start {
    /** Leaves every node to its own default. */
    Start PLAIN = new Start() {
        @Override
        public double value(Latent latent, int entry) {
            return Double.NaN;
        }

        @Override
        public void weights(int choice, double[] into, int from, int size) {
            Arrays.fill(into, from, from + size, 1.0 / size);
        }
    };

    /** A continuous entry's first value, or NaN to leave it to the node. */
    double value(Latent latent, int entry);

    /** Writes the first weights of a discrete entry's values. They may be zero, to leave its rows out of the first update. */
    void weights(int choice, double[] into, int from, int size);
}
