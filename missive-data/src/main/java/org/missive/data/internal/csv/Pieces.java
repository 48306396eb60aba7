package org.missive.data.internal.csv;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.missive.data.internal.Column;

/** Joins the pieces of one column in the order of their blocks. */
final class Pieces {
    private Pieces() {}

    /** Whether some blocks were read as numbers before another showed the column to be text. */
    static boolean mixed(List<BlockParser.Piece> pieces) {
        for (BlockParser.Piece piece : pieces) {
            if ((piece.numbers() == null) != (pieces.get(0).numbers() == null)) {
                return true;
            }
        }
        return false;
    }

    static Column join(List<BlockParser.Piece> pieces, int rows) {
        return pieces.get(0).numbers() != null ? numbers(pieces, rows) : labels(pieces, rows);
    }

    private static Column numbers(List<BlockParser.Piece> pieces, int rows) {
        double[] values = new double[rows];
        int at = 0;
        for (BlockParser.Piece piece : pieces) {
            double[] part = Objects.requireNonNull(piece.numbers());
            int count = Math.min(part.length, rows - at);
            System.arraycopy(part, 0, values, at, count);
            at += count;
        }
        return new Column.Numbers(values);
    }

    /** Levels are numbered by first appearance in the file, so they do not depend on which thread read what. */
    private static Column labels(List<BlockParser.Piece> pieces, int rows) {
        int expected = pieces.get(0).dictionary().labels().size();
        Map<String, Integer> index = new HashMap<>(2 * expected);
        List<String> levels = new ArrayList<>(expected);
        IdentityHashMap<Dictionary, int[]> translations = new IdentityHashMap<>();
        int[] codes = new int[rows];
        int at = 0;
        for (BlockParser.Piece piece : pieces) {
            List<String> labels = piece.dictionary().labels();
            int[] plusOne = translations.computeIfAbsent(piece.dictionary(), dictionary -> new int[labels.size()]);
            int[] part = Objects.requireNonNull(piece.codes());
            for (int k = 0; k < part.length && at < rows; k++) {
                int code = part[k];
                if (code != Column.Labels.MISSING && plusOne[code] == 0) {
                    Integer known = index.putIfAbsent(labels.get(code), levels.size());
                    plusOne[code] = 1 + (known == null ? levels.size() : known);
                    if (known == null) {
                        levels.add(labels.get(code));
                    }
                }
                codes[at++] = code == Column.Labels.MISSING ? code : plusOne[code] - 1;
            }
        }
        return new Column.Labels(codes, levels);
    }
}
