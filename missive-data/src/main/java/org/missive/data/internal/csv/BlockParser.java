package org.missive.data.internal.csv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;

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
     * @param lineJumps pairs of a row and its line within the block, for each row not on the line after the last
     */
    record Parsed(
            int rows,
            int lines,
            List<int[]> lineJumps,
            @Nullable Piece[] pieces,
            Fields.@Nullable Fault fault) {}

    private final AtomicReferenceArray<Kind> sharedKinds;
    private final Kind[] kinds;
    private final Dictionary[] dictionaries;
    private final double[][] numbers;
    private final int[][] codes;
    private int capacity = 64;

    BlockParser(AtomicReferenceArray<Kind> sharedKinds) {
        this.sharedKinds = sharedKinds;
        kinds = new Kind[sharedKinds.length()];
        dictionaries = new Dictionary[kinds.length];
        Arrays.setAll(dictionaries, c -> new Dictionary());
        numbers = new double[kinds.length][0];
        codes = new int[kinds.length][0];
    }

    Parsed parse(byte[] bytes, int from, int length) {
        try {
            while (true) {
                Arrays.setAll(kinds, sharedKinds::get);
                reserve();
                Parsed parsed = parseAsKnown(new Fields(bytes, from, length));
                if (parsed != null) {
                    return parsed;
                }
            }
        } catch (Fields.Fault fault) {
            return new Parsed(0, 0, List.of(), new Piece[0], fault);
        }
    }

    /** Returns null if a column turns out to hold text, in which case the block must be parsed again. */
    private @Nullable Parsed parseAsKnown(Fields fields) {
        List<int[]> jumps = new ArrayList<>();
        boolean asKnown = true;
        int rows = 0;
        int expectedLine = -1;
        for (; fields.nextRecord(); rows++) {
            if (fields.lines != expectedLine) {
                jumps.add(new int[] {rows, fields.lines});
            }
            expectedLine = fields.lines + 1;
            if (rows == capacity) {
                capacity *= 4;
                reserve();
            }
            asKnown &= parseRecord(fields, rows);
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
        return new Parsed(rows, fields.lines, jumps, pieces, null);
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
                    codes[c][row] = fields.isMissing() ? Column.Labels.MISSING : dictionaries[c].code(fields);
                }
            }
            if (fields.endOfRecord != (c == kinds.length - 1)) {
                throw wrongLength(fields, line, c + 1);
            }
        }
        return asKnown;
    }

    private Fields.Fault wrongLength(Fields fields, int line, int seen) {
        int count = seen;
        for (; !fields.endOfRecord; count++) {
            fields.next();
        }
        return new Fields.Fault(
                line,
                "it has " + Words.count(count, "field") + " but the header has " + kinds.length + "; "
                        + (count > kinds.length
                                ? "put quotes round any field that holds a comma"
                                : "keep the comma where a value is missing"));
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
