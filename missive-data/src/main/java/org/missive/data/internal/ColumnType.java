package org.missive.data.internal;

import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Words;
import org.missive.data.DateOrder;
import org.missive.data.internal.cell.DateText;

/** What a column holds. A date's type records the order in which its digits were read, if they needed one. */
public enum ColumnType {
    NUMBER,
    TEXT,
    LOGICAL,
    DATE,
    DATE_DMY,
    DATE_MDY,
    DATE_YMD,
    TIME;

    public static ColumnType of(Column column) {
        if (column instanceof Column.Labels labels) {
            return labels.isLogical() && !labels.levels().isEmpty() ? LOGICAL : TEXT;
        }
        return column instanceof Column.Dates dates ? dates.type() : NUMBER;
    }

    public static ColumnType dates(@Nullable DateOrder order) {
        return order == null
                ? DATE
                : switch (order) {
                    case DMY -> DATE_DMY;
                    case MDY -> DATE_MDY;
                    case YMD -> DATE_YMD;
                };
    }

    public @Nullable DateOrder order() {
        return switch (this) {
            case DATE_DMY -> DateOrder.DMY;
            case DATE_MDY -> DateOrder.MDY;
            case DATE_YMD -> DateOrder.YMD;
            default -> null;
        };
    }

    public boolean isDate() {
        return this == DATE || order() != null;
    }

    /** What a cell of this type is, in a message. */
    public String noun() {
        return switch (this) {
            case NUMBER -> "a number";
            case TEXT -> "text";
            case LOGICAL -> "true or false";
            case TIME -> "a time";
            default -> "a date";
        };
    }

    /** A number, date or time as a label. */
    public String spell(double value) {
        return isDate() ? DateText.ofDays(value) : this == TIME ? DateText.ofHours(value) : Words.number(value);
    }
}
