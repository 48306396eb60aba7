package org.missive.data.internal.csv;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.nio.charset.StandardCharsets;
import org.missive.data.internal.cell.DecimalMark;
import org.missive.data.internal.cell.Numerals;

/** A cursor over the fields of a block. After each step, {@link #start} and {@link #end} frame the field's text. */
final class Fields {
    private static final double[] POWERS = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    static final String OPEN_QUOTE = "a quote opens here and never closes; close it or remove it";

    /** A byte that never follows a run of digits, and so matches no decimal mark. */
    private static final byte NO_MARK = '0';

    private final Dialect dialect;
    private final byte separator;
    private final byte mark;

    final byte[] bytes;
    final int length;
    int position;
    int start;
    int end;

    /** Line ends passed so far. */
    int lines;

    /** Whether the last field ended its record. */
    boolean endOfRecord;

    boolean quoted;
    private boolean escapes;
    double number;

    /** A fault at a line counted from the start of the block. */
    static final class Fault extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final int line;

        Fault(int line, String causeAndRemedy) {
            super(causeAndRemedy);
            this.line = line;
        }
    }

    /** A cursor over bytes[from, length), which end with a line end. */
    Fields(byte[] bytes, int from, int length, Dialect dialect) {
        this.bytes = bytes;
        this.position = from;
        this.length = length;
        this.dialect = dialect;
        separator = dialect.separator();
        mark = switch (dialect.mark()) {
            case POINT, PRESUMED_POINT -> '.';
            case COMMA -> separator == ',' ? NO_MARK : (byte) ',';
            case UNKNOWN -> NO_MARK;
        };
    }

    static boolean isLineEnd(byte b) {
        return b == '\n' || b == '\r';
    }

    /** Steps over a record if all its fields are empty, and returns their number; otherwise returns zero. */
    int skipBlankRecord() {
        byte first = bytes[position];
        return first > '"' && first != separator ? 0 : skipIfBlank();
    }

    private int skipIfBlank() {
        int count = 1;
        int at = position;
        for (; !isLineEnd(bytes[at]); at++) {
            if (bytes[at] == separator && separator != ' ') {
                count++;
            } else if (bytes[at] == '"' && bytes[at + 1] == '"' && endsField(bytes[at + 2])) {
                at++;
            } else if (!dialect.isPadding(bytes[at])) {
                return 0;
            }
        }
        finish(at);
        return count;
    }

    /** Steps to the next line, whatever this one holds. */
    void skipLine() {
        int at = position;
        while (!isLineEnd(bytes[at])) {
            at++;
        }
        finish(at);
    }

    /** Steps over one field. */
    void next() {
        int at = position;
        while (dialect.isPadding(bytes[at])) {
            at++;
        }
        quoted = bytes[at] == '"';
        start = quoted ? at + 1 : at;
        if (quoted) {
            at = closingQuote();
            end = at;
        }
        while (!endsField(bytes[at])) {
            at++;
        }
        int last = at;
        while (last > start && dialect.isPadding(bytes[last - 1])) {
            last--;
        }
        if (!quoted) {
            end = last;
        } else if (last != end + 1) {
            throw new Fault(lines, "text follows a closing quote; write a quote inside a quoted field as \"\"");
        }
        finish(at);
    }

    /** Steps over one field, and returns whether it is a number or missing, leaving its value in {@link #number}. */
    boolean nextNumber() {
        byte[] text = bytes;
        int at = position;
        boolean negative = text[at] == '-';
        at += negative ? 1 : 0;
        int first = at;
        long digits = 0;
        int b;
        while ((b = text[at] - '0') >= 0 && b <= 9) {
            digits = 10 * digits + b;
            at++;
        }
        int count = at - first;
        int decimals = 0;
        if (text[at] == mark) {
            first = ++at;
            while ((b = text[at] - '0') >= 0 && b <= 9) {
                digits = 10 * digits + b;
                at++;
            }
            decimals = at - first;
        }
        count += decimals;

        // Up to 15 digits and their power of ten are exact doubles, so one division rounds correctly.
        if (count == 0 || count >= POWERS.length || !endsField(text[at])) {
            return nextUnusualNumber();
        }
        number = (negative ? -digits : digits) / POWERS[decimals];
        finish(at);
        return true;
    }

    boolean isEmpty() {
        return end == start;
    }

    String text() {
        String text = dialect.decoder().decode(bytes, start, end);
        if (text == null) {
            throw new Fault(
                    lines - (endOfRecord ? 1 : 0),
                    "its text is neither UTF-8 nor Western European; name the encoding, as in --encoding windows-1251, gbk or shift_jis");
        }
        // A vertical tab is how database exports, and the workbook reader, write a line break within a cell.
        return quoted
                ? text.replace(escapes ? "\\\"" : "\"\"", "\"")
                        .replace("\r\n", "\n")
                        .replace('\r', '\n')
                        .replace('\u000B', '\n')
                : text;
    }

    /** The field as UTF-8, whatever it is: enough to judge its shape by. */
    String roughText() {
        return new String(bytes, start, end - start, StandardCharsets.UTF_8);
    }

    private boolean nextUnusualNumber() {
        next();
        number = Double.NaN;
        if (isEmpty() || (end == start + 2 && bytes[start] == 'N' && bytes[start + 1] == 'A')) {
            return true;
        }
        if (mark == '.' && hasOnlyNumberBytes()) {
            try {
                number = JavaDoubleParser.parseDouble(bytes, start, end - start);
                return true;
            } catch (NumberFormatException notANumber) {
                return false;
            }
        }
        String text = text();
        if (dialect.missing().amongText(text)) {
            return true;
        }
        // With no mark known, the whole column must decide.
        boolean undecided = text.contains(".") || text.contains(",");
        boolean known = dialect.mark() == DecimalMark.POINT || dialect.mark() == DecimalMark.COMMA;
        number = Numerals.losesDigits(text) || (undecided && !known)
                ? Double.NaN
                : dialect.mark().read(text, Numerals::bare);
        return !Double.isNaN(number);
    }

    /** Whether the field has only digits, signs, points and exponents, and is not a long whole number. */
    private boolean hasOnlyNumberBytes() {
        boolean whole = true;
        for (int at = start; at < end; at++) {
            byte b = bytes[at];
            if (b < '0' || b > '9') {
                if (b != '.' && b != '-' && b != '+' && b != 'e' && b != 'E') {
                    return false;
                }
                whole = false;
            }
        }
        return !whole || end - start <= Numerals.EXACT_DIGITS;
    }

    private boolean endsField(byte b) {
        return b == separator || b == '\n' || b == '\r';
    }

    private int closingQuote() {
        int opened = lines;
        escapes = false;
        for (int at = start; at < length; at++) {
            lines += bytes[at] == '\n' || (bytes[at] == '\r' && at + 1 < length && bytes[at + 1] != '\n') ? 1 : 0;
            if (bytes[at] == '"' && dialect.isEscaped(bytes, at, length)) {
                escapes = true;
            } else if (bytes[at] == '"') {
                if (bytes[at + 1] != '"') {
                    return at;
                }
                at++;
            }
        }
        throw new Fault(opened, OPEN_QUOTE);
    }

    private void finish(int fieldEnd) {
        byte b = bytes[fieldEnd];
        int at = b == ' ' || b == '\r' ? lastOfRun(fieldEnd) : fieldEnd;
        endOfRecord = bytes[at] != separator;
        lines += endOfRecord ? 1 : 0;
        position = at + 1;
    }

    /** The last byte of a separator or line end that may take several: a run of spaces, or returns and a line feed. */
    private int lastOfRun(int first) {
        int at = first;
        while (bytes[at] == ' ') {
            at++;
        }
        if (!isLineEnd(bytes[at])) {
            return at - 1;
        }
        int feed = at;
        while (bytes[feed] == '\r' && feed + 1 < length && feed < at + 2) {
            feed++;
        }
        return bytes[feed] == '\n' ? feed : at;
    }
}
