package org.missive.data.internal.csv;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.nio.charset.StandardCharsets;

/** A cursor over the fields of a block. After each step, {@link #start} and {@link #end} frame the field's text. */
final class Fields {
    private static final double[] POWERS = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    final byte[] bytes;
    final int length;
    int position;
    int start;
    int end;

    /** Line feeds passed so far. */
    int lines;

    /** Whether the last field ended its record. */
    boolean endOfRecord;

    boolean quoted;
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

    Fields(byte[] bytes, int from, int length) {
        this.bytes = bytes;
        this.position = from;
        this.length = length;
    }

    /** Passes blank lines, and returns whether a record follows. */
    boolean nextRecord() {
        while (position < length && (bytes[position] == '\n' || bytes[position] == '\r')) {
            lines += bytes[position++] == '\n' ? 1 : 0;
        }
        return position < length;
    }

    /** Steps over one field. */
    void next() {
        int at = position;
        while (bytes[at] == ' ') {
            at++;
        }
        quoted = bytes[at] == '"';
        start = quoted ? at + 1 : at;
        if (quoted) {
            at = closingQuote();
            end = at;
        }
        while (bytes[at] != ',' && bytes[at] != '\n') {
            at++;
        }
        int last = at;
        while (last > start && (bytes[last - 1] == ' ' || bytes[last - 1] == '\r')) {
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
        if (text[at] == '.') {
            first = ++at;
            while ((b = text[at] - '0') >= 0 && b <= 9) {
                digits = 10 * digits + b;
                at++;
            }
            decimals = at - first;
        }
        count += decimals;
        at += text[at] == '\r' ? 1 : 0;
        // Up to 15 digits and their power of ten are exact doubles, so one division rounds correctly.
        if (count == 0 || count >= POWERS.length || (text[at] != ',' && text[at] != '\n')) {
            return nextUnusualNumber();
        }
        number = (negative ? -digits : digits) / POWERS[decimals];
        finish(at);
        return true;
    }

    boolean isMissing() {
        return end == start || (end == start + 2 && bytes[start] == 'N' && bytes[start + 1] == 'A');
    }

    String text() {
        String text = new String(bytes, start, end - start, StandardCharsets.UTF_8);
        return quoted ? text.replace("\"\"", "\"") : text;
    }

    private boolean nextUnusualNumber() {
        next();
        if (isMissing()) {
            number = Double.NaN;
            return true;
        }
        byte last = bytes[end - 1];
        if (last != '.' && (last < '0' || last > '9')) {
            return isWordForNumber(text());
        }
        // Whole numbers too long for a double are identifiers, which must stay distinct.
        if (end - start > 15 && text().chars().allMatch(Character::isDigit) && bytes[end - 1] != '0') {
            return false;
        }
        try {
            number = JavaDoubleParser.parseDouble(bytes, start, end - start);
            return true;
        } catch (NumberFormatException notANumber) {
            return false;
        }
    }

    private boolean isWordForNumber(String word) {
        switch (word) {
            case "NaN", "nan" -> number = Double.NaN;
            case "Inf", "inf" -> number = Double.POSITIVE_INFINITY;
            case "-Inf", "-inf" -> number = Double.NEGATIVE_INFINITY;
            default -> {
                return false;
            }
        }
        return true;
    }

    private int closingQuote() {
        int opened = lines;
        for (int at = start; at < length; at++) {
            lines += bytes[at] == '\n' ? 1 : 0;
            if (bytes[at] == '"') {
                if (bytes[at + 1] != '"') {
                    return at;
                }
                at++;
            }
        }
        throw new Fault(opened, "a quote opens here and never closes; close it or remove it");
    }

    private void finish(int at) {
        endOfRecord = bytes[at] == '\n';
        lines += endOfRecord ? 1 : 0;
        position = at + 1;
    }
}
