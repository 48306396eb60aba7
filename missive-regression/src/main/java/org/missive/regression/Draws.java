package org.missive.regression;

import java.util.List;

/** Independent posterior draws, one array each. They are made on demand, and every iteration gives the same ones. */
public interface Draws extends Iterable<double[]> {
    /** Returns what each entry of a draw is. */
    List<String> names();

    /** Returns all draws of one quantity. */
    double[] column(String name);
}
