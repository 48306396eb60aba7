package org.missive.data.internal.cell;

import java.util.function.ToDoubleBiFunction;

/** What is known of a file's decimal mark. It decides only the cells, such as 1,234, that can be read in two ways. */
public enum DecimalMark {
    POINT,
    COMMA,
    /** Nothing shows which, but files of this kind have points: 1.234 is settled, and 1,234 is not. */
    PRESUMED_POINT,
    UNKNOWN;

    public static DecimalMark of(char mark) {
        return mark == ',' ? COMMA : POINT;
    }

    /** The value of a number, or NaN if the text is none or this mark does not settle it. */
    public double read(String text, ToDoubleBiFunction<String, Character> parser) {
        if (this == POINT || this == COMMA) {
            return parser.applyAsDouble(text, this == POINT ? '.' : ',');
        }
        double withPoint = parser.applyAsDouble(text, '.');
        double withComma = parser.applyAsDouble(text, ',');
        if (Double.isNaN(withPoint)) {
            return withComma;
        }
        boolean settled =
                Double.isNaN(withComma) || withPoint == withComma || (this == PRESUMED_POINT && text.indexOf(',') < 0);
        return settled ? withPoint : Double.NaN;
    }
}
