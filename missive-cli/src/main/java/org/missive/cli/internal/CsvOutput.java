package org.missive.cli.internal;

import java.io.PrintWriter;

/** Writes CSV, a cell at a time. */
final class CsvOutput {
    private final PrintWriter out;
    private boolean startOfRow = true;

    CsvOutput(PrintWriter out) {
        this.out = out;
    }

    void text(String cell) {
        boolean plain = cell.chars().noneMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r');
        write(plain && cell.strip().equals(cell) ? cell : '"' + cell.replace("\"", "\"\"") + '"');
    }

    /** Writes a number with all its digits; a missing one is NA. */
    void number(double value) {
        write(
                Double.isNaN(value)
                        ? "NA"
                        : Double.isInfinite(value) ? (value > 0 ? "Inf" : "-Inf") : Double.toString(value));
    }

    void endRow() {
        out.write('\n');
        startOfRow = true;
    }

    private void write(String cell) {
        out.write(startOfRow ? cell : "," + cell);
        startOfRow = false;
    }
}
