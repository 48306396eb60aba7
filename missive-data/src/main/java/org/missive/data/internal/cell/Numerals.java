package org.missive.data.internal.cell;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.math.BigDecimal;

/** Numbers as people write them. Each method returns NaN for text that is not a number. */
public final class Numerals {
    /** Whole numbers with more digits than this may differ and yet round to the same double. */
    public static final int EXACT_DIGITS = 15;

    private static final String GROUPERS = ".,' \u2019";

    private Numerals() {}

    /** A number that may have a currency sign, brackets or a final sign for minus, or a percent sign, which divides it by 100. */
    public static double parse(String cell, char mark) {
        String text = plain(cell);
        if (isAccountantsNegative(text)) {
            text = "-" + text.substring(text.startsWith("(") ? 1 : 0, text.length() - 1);
        }
        if (text.endsWith("%")) {
            double percent = bare(text.substring(0, text.length() - 1), mark);
            // Moving the decimal point gives the same double as the fraction written out; dividing need not.
            return Double.isFinite(percent)
                    ? BigDecimal.valueOf(percent).movePointLeft(2).doubleValue()
                    : percent;
        }
        char sign = currency(text);
        if (sign == 0) {
            return bare(text, mark);
        }
        int at = text.indexOf(sign);
        String before = text.substring(0, at).strip();
        String after = text.substring(at + 1).strip();
        return after.isEmpty() || before.isEmpty() || before.equals("-") ? bare(before + after, mark) : Double.NaN;
    }

    /** The value of ASCII digits with at most a minus, a point and an exponent: the usual case, read quickly. */
    public static double usual(String cell) {
        int start = cell.startsWith("-") ? 1 : 0;
        int whole = endOfDigits(cell, start);
        int end = cell.startsWith(".", whole) ? endOfDigits(cell, whole + 1) : whole;
        return whole > start && (end == cell.length() || isExponent(cell, end))
                ? JavaDoubleParser.parseDouble(cell)
                : Double.NaN;
    }

    /** Whether the text has the shape of (12) or 12-. */
    static boolean isAccountantsNegative(String text) {
        return text.length() > 1 && (text.endsWith("-") || (text.startsWith("(") && text.endsWith(")")));
    }

    /** Whether the text is a number with either decimal mark. */
    public static boolean isNumber(String cell) {
        return !Double.isNaN(parse(cell, '.')) || !Double.isNaN(parse(cell, ','));
    }

    /** The first currency sign in the text, or zero. */
    static char currency(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (Character.getType(text.charAt(at)) == Character.CURRENCY_SYMBOL) {
                return text.charAt(at);
            }
        }
        return 0;
    }

    /** Whether the text is a whole number that a double would change, such as a long identifier. */
    public static boolean losesDigits(String text) {
        return text.length() > EXACT_DIGITS && endOfDigits(text, 0) == text.length() && !text.endsWith("0");
    }

    /** A number with a sign, thousands in groups, the given decimal mark and an exponent, all optional. */
    public static double bare(String cell, char mark) {
        String text = plain(cell);
        int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        if (start < text.length() && Character.isLetter(text.charAt(start))) {
            String word = text.substring(start);
            boolean infinite = word.equalsIgnoreCase("inf") || word.equalsIgnoreCase("infinity");
            return !infinite ? Double.NaN : text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        StringBuilder number = new StringBuilder(text.length()).append(text, 0, start);
        int at = wholePart(text, start, mark, number);
        if (at < 0) {
            return Double.NaN;
        }
        int digits = number.length() - start;
        if (at < text.length() && text.charAt(at) == mark) {
            int end = endOfDigits(text, at + 1);
            number.append('.').append(text, at + 1, end);
            digits += end - at - 1;
            at = end;
        }
        boolean valid = digits > 0 && (at == text.length() || isExponent(text, at));
        return valid ? JavaDoubleParser.parseDouble(number.append(text, at, text.length())) : Double.NaN;
    }

    /** Copies the digits before the decimal mark. Returns where they end, or -1 if they are wrongly grouped. */
    private static int wholePart(String text, int start, char mark, StringBuilder digits) {
        int at = endOfDigits(text, start);
        digits.append(text, start, at);
        char grouper = at < text.length() ? text.charAt(at) : mark;
        if (grouper == mark || GROUPERS.indexOf(grouper) < 0) {
            return at;
        }
        if (at == start || at - start > 3 || text.charAt(start) == '0') {
            return -1;
        }
        int size = 0;
        while (at < text.length() && text.charAt(at) == grouper) {
            int end = endOfDigits(text, at + 1);
            size = end - at - 1;
            // India groups by two above the thousands: 12,34,567.
            if (size != 3 && (size != 2 || grouper != ',')) {
                return -1;
            }
            digits.append(text, at + 1, end);
            at = end;
        }
        return size == 3 ? at : -1;
    }

    private static boolean isExponent(String text, int at) {
        int first = at + (text.startsWith("-", at + 1) || text.startsWith("+", at + 1) ? 2 : 1);
        return Character.toLowerCase(text.charAt(at)) == 'e'
                && first < text.length()
                && endOfDigits(text, first) == text.length();
    }

    private static int endOfDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    /** The text with ordinary digits, spaces and minus signs for their full-width and typographic forms. */
    static String plain(String text) {
        StringBuilder changed = null;
        for (int at = 0; at < text.length(); at++) {
            char given = text.charAt(at);
            if (given > 127) {
                changed = changed == null ? new StringBuilder(text) : changed;
                changed.setCharAt(at, plain(given));
            }
        }
        return (changed == null ? text : changed.toString()).strip();
    }

    private static char plain(char given) {
        if (given >= '\uFF01' && given <= '\uFF5E') {
            return (char) (given - '\uFF01' + '!');
        }
        return Character.isSpaceChar(given) ? ' ' : given == '\u2212' ? '-' : given;
    }
}
