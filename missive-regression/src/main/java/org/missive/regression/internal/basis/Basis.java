package org.missive.regression.internal.basis;

import java.util.List;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.json.JsonObject;

/** Functions of one or more variables, few of them non-zero at any point. Their weights are local coefficients. */
public interface Basis {

    /** The number of functions. */
    int size();

    /** For each variable, the least and the greatest value that the functions were laid out for. */
    List<double[]> ranges();

    /** The functions' values at a point, or their derivatives in the first variable. */
    SparseVector at(double[] point, int derivative);

    /** The highest derivative that {@link #at} gives. */
    default int derivatives() {
        return 0;
    }

    /** Whether the functions repeat, so that no value of this variable is beyond them. */
    default boolean isCyclic(int variable) {
        return false;
    }

    /** The design's strips for the given values of each variable, with columns counted from {@code first}. */
    List<Strip> strips(int first, List<double[]> inputs);

    /** What the model file holds, with a "kind" that {@link Bases#read} knows. */
    JsonObject json();
}
