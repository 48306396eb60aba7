package org.missive.data.internal.csv;

import org.missive.data.ReadOptions;
import org.missive.data.internal.cell.DecimalMark;
import org.missive.data.internal.cell.MissingCells;

/** How a file spells its fields. A separator that is a space stands for any run of spaces. */
record Dialect(byte separator, DecimalMark mark, MissingCells missing, Decoder decoder) {
    Dialect(char separator, ReadOptions options) {
        this((byte) separator, DecimalMark.PRESUMED_POINT, new MissingCells(options), new Decoder());
    }

    Dialect with(DecimalMark found) {
        return new Dialect(separator, found, missing, decoder);
    }

    /** Whether a byte may pad a field: a space or a control character that neither separates nor ends a line. */
    boolean isPadding(byte b) {
        return b >= 0 && b <= ' ' && b != '\n' && b != '\r' && (b != '\t' || separator != '\t');
    }

    /**
     * Whether a quote inside a quoted field is escaped by a backslash, as R's write.table has it. Where RFC 4180 also gives
     * the bytes a meaning, as in a path that ends in a backslash, that is preferred between commas.
     */
    boolean isEscaped(byte[] bytes, int quote, int length) {
        if (bytes[quote - 1] != '\\' || quote + 1 == length) {
            return false;
        }
        boolean doubled = bytes[quote + 1] == '"' && quote + 2 < length;
        byte after = bytes[quote + (doubled ? 2 : 1)];
        boolean ends = after == separator || Fields.isLineEnd(after);
        return separator == ' ' || (doubled ? ends && separator != ',' : !ends);
    }

    String separatorName() {
        return switch (separator) {
            case ',' -> "comma";
            case ';' -> "semicolon";
            case '\t' -> "tab";
            case ' ' -> "space";
            default -> Character.toString(separator);
        };
    }
}
