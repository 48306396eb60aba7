package org.missive.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The values of one column. Its arrays are shared and must not be changed. */
public sealed interface Column {
    int size();

    boolean isMissing(int row);

    boolean anyMissing();

    /** The given rows, in the given order. */
    Column select(int[] rows);

    /** This column as labels, in order of first appearance if it holds numbers. */
    Labels labels();

    /** One cell that is not missing, as text. */
    default String label(int row) {
        Labels cell = select(new int[] {row}).labels();
        return cell.levels().get(cell.codes()[0]);
    }

    /** Dates as days since 1970, or times as hours; NaN is missing. */
    record Dates(double[] values, ColumnType type) implements Column {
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
            return numbers().anyMissing();
        }

        @Override
        public Dates select(int[] rows) {
            return new Dates(numbers().select(rows).values(), type);
        }

        @Override
        public Labels labels() {
            return numbers().labels(type);
        }

        public Numbers numbers() {
            return new Numbers(values);
        }
    }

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
            return labels(ColumnType.NUMBER);
        }

        private Labels labels(ColumnType type) {
            KeyCodes keys = new KeyCodes();
            List<String> levels = new ArrayList<>();
            int[] codes = new int[values.length];
            for (int row = 0; row < codes.length; row++) {
                // Adding zero turns -0.0 into 0.0.
                codes[row] = isMissing(row) ? Labels.MISSING : keys.code(Double.doubleToLongBits(values[row] + 0.0));
                if (codes[row] == levels.size()) {
                    levels.add(type.spell(values[row]));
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

        /** False and true from zeros and ones, where NaN is missing. */
        public static Labels logical(double[] values) {
            return logical(Arrays.stream(values)
                    .mapToInt(value -> Double.isNaN(value) ? MISSING : (int) value)
                    .toArray());
        }

        /** Whether the only labels are FALSE and TRUE. */
        public boolean isLogical() {
            return levels.size() <= 2 && LOGICAL.containsAll(levels);
        }

        /** The first row with a code, which must occur. */
        public int firstRow(int code) {
            int row = 0;
            while (codes[row] != code) {
                row++;
            }
            return row;
        }

        /** This column with some of its labels taken as missing. */
        public Labels without(Predicate<String> missing) {
            if (levels.stream().noneMatch(missing)) {
                return this;
            }
            int[] recoded = new int[levels.size()];
            List<String> kept = new ArrayList<>();
            for (int k = 0; k < recoded.length; k++) {
                recoded[k] = missing.test(levels.get(k)) ? MISSING : kept.size();
                if (recoded[k] != MISSING) {
                    kept.add(levels.get(k));
                }
            }
            int[] changed = new int[codes.length];
            Arrays.setAll(changed, row -> isMissing(row) ? MISSING : recoded[codes[row]]);
            return new Labels(changed, kept);
        }

        /** This column with only the labels that occur, numbered in order of first appearance. None may be missing. */
        public Labels renumbered() {
            int[] plusOne = new int[levels.size()];
            int[] renumbered = new int[codes.length];
            List<String> present = new ArrayList<>(levels.size());
            for (int row = 0; row < codes.length; row++) {
                if (plusOne[codes[row]] == 0) {
                    present.add(levels.get(codes[row]));
                    plusOne[codes[row]] = present.size();
                }
                renumbered[row] = plusOne[codes[row]] - 1;
            }
            return new Labels(renumbered, present);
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
