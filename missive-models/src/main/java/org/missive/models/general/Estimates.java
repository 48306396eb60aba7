package org.missive.models.general;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.models.internal.solve.Summaries;
import org.missive.models.internal.unroll.ModelArray;

/**
 * The posterior of one named array. Indices count as in the model: from 0 if it was declared in Java, and from 1 in the
 * BUGS language. An observed cell has its value, with no spread; a cell that nothing defines has NaN.
 */
public final class Estimates {
    private final Summaries summaries;
    private final ModelArray array;
    private final int origin;

    Estimates(Summaries summaries, ModelArray array, int origin) {
        this.summaries = summaries;
        this.array = array;
        this.origin = origin;
    }

    /** Returns the array's extents: those of its plates, then those of one value. A single number has none. */
    public int[] dimensions() {
        return array.dimensions().clone();
    }

    /** Returns the marginal of one cell. */
    public Marginal marginal(int... indices) {
        return summaries.marginal(array, cell(indices));
    }

    /** Returns the mean of every cell, with the last index changing fastest. */
    public double[] means() {
        return IntStream.range(0, array.size())
                .mapToDouble(cell -> summaries.mean(array, cell))
                .toArray();
    }

    /** Returns the standard deviation of every cell, with the last index changing fastest. */
    public double[] sds() {
        return IntStream.range(0, array.size())
                .mapToDouble(cell -> summaries.marginal(array, cell).sd())
                .toArray();
    }

    /** Returns the probability that a discrete cell has a value. */
    public double probability(int value, int... indices) {
        return summaries.probability(array, cell(indices), value);
    }

    private int cell(int[] indices) {
        int[] dimensions = array.dimensions();
        int cell = 0;
        boolean fits = indices.length == dimensions.length;
        for (int axis = 0; fits && axis < indices.length; axis++) {
            fits = indices[axis] >= origin && indices[axis] - origin < dimensions[axis];
            cell = cell * dimensions[axis] + indices[axis] - origin;
        }
        if (!fits) {
            throw new BadInputException(
                    array.name() + Arrays.toString(indices),
                    "there is no such cell; the dimensions are " + Arrays.toString(dimensions)
                            + ", and indices start at " + origin);
        }
        return cell;
    }
}
