package org.missive.data.internal.csv;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Column;
import org.missive.data.internal.Limits;

/** Parses blocks on one thread. */
final class BlockParser {
    /** How a column is being read. All threads share the kinds, which only change from numbers to text. */
    enum Kind {
        SKIPPED,
        NUMBERS,
        TEXT
    }

    /** One column of one block: numbers, or codes in a thread's dictionary. */
    record Piece(double @Nullable [] numbers, int @Nullable [] codes, Dictionary dictionary) {}

    /**
     * One block's rows.
     *
     * @param rowsToLastValue the number of rows, without the blank ones at the end
     */
    record Parsed(
            int rows,
            int rowsToLastValue,
            int lines,
            RowOrigins origins,
            @Nullable Piece[] pieces,
            Fields.@Nullable Fault fault) {}

    private final AtomicReferenceArray<Kind> sharedKinds;
    private final Header header;
    private final boolean keepsBlankRows;
    private final Kind[] kinds;
    private final Dictionary[] dictionaries;
    private final double[][] numbers;
    private final int[][] codes;
    private int capacity = 64;

    BlockParser(AtomicReferenceArray<Kind> sharedKinds, Header header, boolean keepsBlankRows) {
        this.sharedKinds = sharedKinds;
        this.header = header;
        this.keepsBlankRows = keepsBlankRows;
        kinds = new Kind[sharedKinds.length()];
        dictionaries = new Dictionary[kinds.length];
        Arrays.setAll(dictionaries, c -> new Dictionary());
        numbers = new double[kinds.length][0];
        codes = new int[kinds.length][0];
    }

    Parsed parse(RecordBlocks.Block block) {
        try {
            if (block.tooLong) {
                throw new Fields.Fault(0, Limits.lineTooLong());
            }
            while (true) {
                Arrays.setAll(kinds, sharedKinds::get);
                reserve();
                Parsed parsed = parseAsKnown(new Fields(block.bytes, 0, block.length, header.dialect()));
                if (parsed != null) {
                    return parsed;
                }
            }
        } catch (Fields.Fault fault) {
            return new Parsed(0, 0, 0, new RowOrigins(), new Piece[0], fault);
        }
    }

    /** Returns null if a column turns out to hold text, in which case the block must be parsed again. */
    private @Nullable Parsed parseAsKnown(Fields fields) {
        RowOrigins origins = new RowOrigins();
        boolean asKnown = true;
        int rows = 0;
        int rowsToLastValue = 0;
        while (fields.position < fields.length) {
            int line = fields.lines;
            int blankFields = fields.skipBlankRecord();
            if (blankFields > 0
                    && (!keepsBlankRows || blankFields < kinds.length || blankFields > header.mostFields())) {
                continue;
            }
            origins.add(rows, line);
            if (rows == capacity) {
                capacity *= 4;
                reserve();
            }
            if (blankFields > 0) {
                clearRow(rows++);
            } else {
                asKnown &= parseRecord(fields, rows++);
                rowsToLastValue = rows;
            }
        }
        if (!asKnown) {
            return null;
        }
        @Nullable Piece[] pieces = new Piece[kinds.length];
        for (int c = 0; c < kinds.length; c++) {
            pieces[c] = switch (kinds[c]) {
                case SKIPPED -> null;
                case NUMBERS -> new Piece(Arrays.copyOf(numbers[c], rows), null, dictionaries[c]);
                case TEXT -> new Piece(null, Arrays.copyOf(codes[c], rows), dictionaries[c]);
            };
        }
        return new Parsed(rows, rowsToLastValue, fields.lines, origins, pieces, null);
    }

    private boolean parseRecord(Fields fields, int row) {
        int line = fields.lines;
        boolean asKnown = true;
        for (int c = 0; c < kinds.length; c++) {
            if (kinds[c] == Kind.NUMBERS) {
                if (fields.nextNumber()) {
                    numbers[c][row] = fields.number;
                } else {
                    sharedKinds.set(c, Kind.TEXT);
                    kinds[c] = Kind.SKIPPED;
                    asKnown = false;
                }
            } else {
                fields.next();
                if (kinds[c] == Kind.TEXT) {
                    codes[c][row] = fields.isEmpty() ? Column.Labels.MISSING : dictionaries[c].code(fields);
                }
            }
            if (fields.endOfRecord != (c == kinds.length - 1)) {
                checkWidth(fields, line, c + 1);
            }
        }
        return asKnown;
    }

    /** Steps to the end of a record, and refuses it unless its surplus fields are in unused columns. */
    private void checkWidth(Fields fields, int line, int seen) {
        int count = seen;
        for (; !fields.endOfRecord; count++) {
            fields.next();
        }
        if (count < kinds.length || count > header.mostFields()) {
            throw new Fields.Fault(
                    line,
                    Header.wrongWidth(
                            count, count < kinds.length ? kinds.length : header.mostFields(), header.dialect()));
        }
    }

    private void clearRow(int row) {
        for (int c = 0; c < kinds.length; c++) {
            if (kinds[c] == Kind.NUMBERS) {
                numbers[c][row] = Double.NaN;
            } else if (kinds[c] == Kind.TEXT) {
                codes[c][row] = Column.Labels.MISSING;
            }
        }
    }

    private void reserve() {
        for (int c = 0; c < kinds.length; c++) {
            if (kinds[c] == Kind.NUMBERS && numbers[c].length < capacity) {
                numbers[c] = Arrays.copyOf(numbers[c], capacity);
            } else if (kinds[c] == Kind.TEXT && codes[c].length < capacity) {
                codes[c] = Arrays.copyOf(codes[c], capacity);
            }
        }
    }
}
