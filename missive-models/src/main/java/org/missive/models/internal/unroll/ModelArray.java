package org.missive.models.internal.unroll;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.models.internal.program.NumberArray;

/** One named array: its known values, and which statement defines each cell. */
public final class ModelArray {
    private final String name;
    private final int origin;
    private final List<Definition> definitions = new ArrayList<>();
    private int @Nullable [] dimensions;
    private double[] values = new double[0];
    private boolean borrowed;

    /** For each cell, one more than its definition's place in the list. Null where one definition covers all cells in order. */
    private int @Nullable [] definers;

    private int[] offsets = new int[0];

    ModelArray(String name, int origin) {
        this.name = name;
        this.origin = origin;
    }

    public String name() {
        return name;
    }

    public int[] dimensions() {
        return Objects.requireNonNull(dimensions);
    }

    public int size() {
        return values.length;
    }

    /** A cell's value, or NaN if it is missing or random. */
    public double value(int cell) {
        return values[cell];
    }

    public List<Definition> definitions() {
        return definitions;
    }

    public @Nullable Definition definer(int cell) {
        int place = definers == null ? definitions.size() : definers[cell];
        return place == 0 ? null : definitions.get(place - 1);
    }

    /** A cell's place among those of its definition. */
    public int offset(int cell) {
        return definers == null ? cell : offsets[cell];
    }

    /** A cell as users write it, such as {@code y[2,3]}. */
    public String label(int cell) {
        int[] extents = dimensions();
        String[] indices = new String[extents.length];
        for (int axis = extents.length - 1, rest = cell; axis >= 0; rest /= extents[axis--]) {
            indices[axis] = Integer.toString(origin + rest % extents[axis]);
        }
        return extents.length == 0 ? name : name + "[" + String.join(",", indices) + "]";
    }

    boolean sized() {
        return dimensions != null;
    }

    double[] values() {
        return values;
    }

    void fill(NumberArray data) {
        dimensions = data.dimensions();
        values = data.values();
        borrowed = true;
    }

    void size(int[] extents, String place) {
        if (NumberArray.cells(extents) > NumberArray.MOST_CELLS) {
            throw new BadInputException(
                    place, name + " would have more than " + NumberArray.MOST_CELLS + " cells; check its indices");
        }
        dimensions = extents;
        values = Vectors.filled((int) NumberArray.cells(extents), Double.NaN);
    }

    void set(int cell, double value) {
        if (borrowed) {
            values = values.clone();
            borrowed = false;
        }
        values[cell] = value;
    }

    /** Gives a cell to the definition at a place in the list, and returns any that had it before. */
    @Nullable
    Definition claim(int cell, int place, int offset) {
        if (definers == null) {
            definers = new int[values.length];
            offsets = new int[values.length];
        }
        Definition earlier = definer(cell);
        definers[cell] = place + 1;
        offsets[cell] = offset;
        return earlier;
    }
}
