package org.missive.data.internal.cell;

import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;

/**
 * A column with its type settled as far as the file allows.
 *
 * @param doubt why a column that stayed text should not be taken for a factor
 * @param note what the user should know about how it was read
 */
public record Typed(
        Column column, @Nullable Doubt doubt, @Nullable String note) {
    /**
     * A cause and its remedy, and the first row that shows it.
     *
     * @param mostly the type of the other cells, if a few stray ones are all that is wrong
     */
    public record Doubt(
            int row, String causeAndRemedy, @Nullable ColumnType mostly) {}

    public static Typed of(Column column) {
        return new Typed(column, null, null);
    }

    static Typed doubted(Column column, int row, String causeAndRemedy) {
        return new Typed(column, new Doubt(row, causeAndRemedy, null), null);
    }
}
