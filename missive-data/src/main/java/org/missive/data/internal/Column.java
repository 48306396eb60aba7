package org.missive.data.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Words;

/** The values of one column. Its arrays are shared and must not be changed. */
public sealed interface Column {
    int size();

    boolean isMissing(int row);

    boolean anyMissing();

    /** The given rows, in the given order. */
    Column select(int[] rows);

    /** This column as labels, in order of first appearance if it holds numbers. */
    Labels labels();

    /** Numbers; NaN is missing. */
    record Numbers(double[] values) implements Column {
        @Override
        public int size() {
            return values.length;
        }

        @Override
        public boolean isMissing(int row) {
            return Double.isNaN(values[row]);
        }

        @Override
        public boolean anyMissing() {
            for (double value : values) {
                if (Double.isNaN(value)) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public Numbers select(int[] rows) {
            double[] selected = new double[rows.length];
            for (int i = 0; i < rows.length; i++) {
                selected[i] = values[rows[i]];
            }
            return new Numbers(selected);
        }

        @Override
        public Labels labels() {
            KeyCodes keys = new KeyCodes();
            List<String> levels = new ArrayList<>();
            int[] codes = new int[values.length];
            for (int row = 0; row < codes.length; row++) {
                // Adding zero turns -0.0 into 0.0.
                codes[row] = isMissing(row) ? Labels.MISSING : keys.code(Double.doubleToLongBits(values[row] + 0.0));
                if (codes[row] == levels.size()) {
                    levels.add(Words.number(values[row]));
                }
            }
            return new Labels(codes, levels);
        }
    }

    /** Text, as each row's index in a list of distinct labels. Not every label need occur. */
    record Labels(int[] codes, List<String> levels) implements Column {
        public static final int MISSING = -1;

        private static final List<String> LOGICAL = List.of("FALSE", "TRUE");

        public static Labels of(@Nullable String[] values) {
            Map<String, Integer> index = new LinkedHashMap<>();
            int[] codes = new int[values.length];
            for (int row = 0; row < codes.length; row++) {
                String value = values[row];
                codes[row] = value == null ? MISSING : index.computeIfAbsent(value, label -> index.size());
            }
            return new Labels(codes, List.copyOf(index.keySet()));
        }

        /** False and true, as codes 0 and 1. */
        public static Labels logical(int[] codes) {
            return new Labels(codes, LOGICAL);
        }

        /** Whether the only labels are FALSE and TRUE. */
        public boolean isLogical() {
            return levels.size() <= 2 && LOGICAL.containsAll(levels);
        }

        /** The labels that occur, in order of first appearance. */
        public List<String> present() {
            boolean[] seen = new boolean[levels.size()];
            List<String> present = new ArrayList<>();
            for (int row = 0; row < codes.length && present.size() < seen.length; row++) {
                if (codes[row] != MISSING && !seen[codes[row]]) {
                    seen[codes[row]] = true;
                    present.add(levels.get(codes[row]));
                }
            }
            return present;
        }

        @Override
        public int size() {
            return codes.length;
        }

        @Override
        public boolean isMissing(int row) {
            return codes[row] == MISSING;
        }

        @Override
        public boolean anyMissing() {
            for (int code : codes) {
                if (code == MISSING) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public Labels select(int[] rows) {
            int[] selected = new int[rows.length];
            for (int i = 0; i < rows.length; i++) {
                selected[i] = codes[rows[i]];
            }
            return new Labels(selected, levels);
        }

        @Override
        public Labels labels() {
            return this;
        }
    }
}
