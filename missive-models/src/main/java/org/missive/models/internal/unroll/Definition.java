package org.missive.models.internal.unroll;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.models.internal.program.NumberArray;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.program.Statement;
import org.missive.models.internal.term.Latent;

/** A statement with its loops counted: its rows, and the cells that each row defines. */
public final class Definition {
    private final int id;
    private final Statement statement;
    private final ModelArray array;
    private final int[] counters;
    private Rows rows = Rows.box(new int[0], new int[0]);
    private int width = 1;
    private int @Nullable [] cells;
    private @Nullable Latent latent;
    private int @Nullable [] entries;

    /** The counters' values in each row: a box with the last changing fastest, or a table if some loop's bounds read a counter. */
    record Rows(int count, int[] firsts, int[] extents, int @Nullable [] table) {
        static Rows box(int[] firsts, int[] extents) {
            return new Rows((int) NumberArray.cells(extents), firsts, extents, null);
        }
    }

    Definition(int id, Statement statement, ModelArray array) {
        this.id = id;
        this.statement = statement;
        this.array = array;
        this.counters =
                statement.loops().stream().mapToInt(loop -> loop.counter().id()).toArray();
    }

    int id() {
        return id;
    }

    public Statement statement() {
        return statement;
    }

    public ModelArray array() {
        return array;
    }

    public int rowCount() {
        return rows.count();
    }

    /** The number of cells that each row defines. */
    public int width() {
        return width;
    }

    /** Its unknowns, once the data are found to bear on any. */
    public @Nullable Latent latent() {
        return latent;
    }

    /** The entry of {@link #latent()} at an offset, or -1 if the cell is known or nothing observed depends on it. */
    public int entry(int offset) {
        return entries == null ? -1 : entries[offset] - 1;
    }

    public int cell(int offset) {
        return cells == null ? offset : cells[offset];
    }

    /** Whether it defines cells, unlike a factor that a user adds. */
    public boolean defines() {
        return deterministic() || statement.law() != null;
    }

    public boolean deterministic() {
        return statement.relation() instanceof Relation.Equal;
    }

    /** The statement's place, and the cell that a row defines. */
    public String place(int row) {
        return defines() && array.size() > 0
                ? statement.place() + ", at " + array.label(cell(row * width))
                : statement.place();
    }

    /** Each loop's counter with its range, which is left out if it depends on another counter. */
    public List<String> plates() {
        return IntStream.range(0, counters.length)
                .mapToObj(loop -> statement.loops().get(loop).counter().name()
                        + (rows.table() == null
                                ? " in " + rows.firsts()[loop] + ":" + (rows.firsts()[loop] + rows.extents()[loop] - 1)
                                : ""))
                .toList();
    }

    Rows rows() {
        return rows;
    }

    void setRows(Rows counted) {
        rows = counted;
    }

    void setCells(int rowWidth, int @Nullable [] defined) {
        width = rowWidth;
        cells = defined;
    }

    void setLatent(Latent made) {
        latent = made;
        entries = new int[rows.count() * width];
    }

    void setEntry(int offset, int entry) {
        Objects.requireNonNull(entries)[offset] = entry + 1;
    }

    /** The number of a row's cells that the data give. */
    int known(int row) {
        int known = 0;
        for (int k = 0; k < width; k++) {
            known += Double.isNaN(array.value(cell(row * width + k))) ? 0 : 1;
        }
        return known;
    }

    int[] counters() {
        return counters;
    }

    /** Writes a row's counters into an array that is indexed by symbol. */
    void bind(int row, int[] values) {
        int[] table = rows.table();
        for (int loop = counters.length - 1, rest = row; loop >= 0; loop--) {
            if (table == null) {
                values[counters[loop]] = rows.firsts()[loop] + rest % rows.extents()[loop];
                rest /= rows.extents()[loop];
            } else {
                values[counters[loop]] = table[row * counters.length + loop];
            }
        }
    }
}
