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
