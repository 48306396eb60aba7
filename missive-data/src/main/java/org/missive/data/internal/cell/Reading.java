package org.missive.data.internal.cell;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Spelling;
import org.missive.data.DateOrder;
import org.missive.data.internal.ColumnType;

/**
 * One way to take a column's text as values.
 *
 * @param flag the flag that chooses it
 * @param parser gives NaN for a cell that it cannot read
 */
record Reading(ColumnType type, String flag, ToDoubleFunction<String> parser) {
    static Reading numbers(char mark) {
        return new Reading(
                ColumnType.NUMBER,
                mark == '.' ? "--decimal point" : "--decimal comma",
                cell -> Numerals.parse(cell, mark));
    }

    static Reading dates(@Nullable DateOrder order) {
        return new Reading(
                ColumnType.dates(order),
                order == null ? "" : "--dates " + Spelling.of(order),
                cell -> DateText.days(cell, order));
    }

    static Reading times() {
        return new Reading(ColumnType.TIME, "", DateText::hours);
    }
}
