package org.missive.cli.internal.common;

import java.io.PrintWriter;
import org.missive.data.internal.cell.Numerals;

/** Writes CSV, a cell at a time. */
public final class CsvOutput {
    private final PrintWriter out;
    private boolean startOfRow = true;

    public CsvOutput(PrintWriter out) {
        this.out = out;
    }

    /** Writes text. What a spreadsheet would run as a formula gets an apostrophe before it, which keeps it text. */
    public void text(String given) {
        String cell = startsFormula(given) ? "'" + given : given;
        // Spreadsheets in many countries split at semicolons, and some at tabs.
        boolean plain =
                cell.chars().noneMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t');
        write(plain && cell.strip().equals(cell) ? cell : '"' + cell.replace("\"", "\"\"") + '"');
    }

    private static boolean startsFormula(String cell) {
        String text = cell.strip();
        return text.length() > 1
                && "=+-@\uFF1D\uFF0B\uFF0D\uFF20".indexOf(text.charAt(0)) >= 0
                && !Numerals.isNumber(text);
    }

    /** Writes a number with all its digits; a missing one is NA. */
    public void number(double value) {
        write(
                Double.isNaN(value)
                        ? "NA"
                        : Double.isInfinite(value) ? (value > 0 ? "Inf" : "-Inf") : Double.toString(value));
    }

    public void endRow() {
        out.write('\n');
        startOfRow = true;
    }

    private void write(String cell) {
        out.write(startOfRow ? cell : "," + cell);
        startOfRow = false;
    }
}
