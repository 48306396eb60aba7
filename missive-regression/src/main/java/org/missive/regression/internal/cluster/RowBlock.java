package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Frame;

/**
 * Some rows that have every value, by column. A cell is a Double, or a String for text and for TRUE and FALSE. A
 * block is never changed.
 */
public final class RowBlock implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Columns columns;
    private final int rows;
    private final double[][] numbers;
    private final int[][] codes;
    private final String[][] levels;

    /** The columns of a table, and what to call it. */
    public record Columns(String source, List<String> names, List<ColumnType> types) implements Serializable {
        boolean isLabelled(int column) {
            return types.get(column) == ColumnType.TEXT || types.get(column) == ColumnType.LOGICAL;
        }

        /** A frame of rows in which null is a missing value. A row is named by its values, as it has no number. */
        public Frame frame(List<Object[]> cells) {
            return new RowBlock(this, cells).frame();
        }
    }

    public RowBlock(Columns columns, List<Object[]> cells) {
        this.columns = columns;
        rows = cells.size();
        int width = columns.names().size();
        numbers = new double[width][0];
        codes = new int[width][0];
        levels = new String[width][0];
        for (int c = 0; c < width; c++) {
            int column = c;
            if (columns.isLabelled(c)) {
                Column.Labels labels = Column.Labels.of(
                        cells.stream().map(row -> (String) row[column]).toArray(String[]::new));
                codes[c] = labels.codes();
                levels[c] = labels.levels().toArray(new String[0]);
            } else {
                numbers[c] = cells.stream()
                        .mapToDouble(row -> row[column] instanceof Double value ? value : Double.NaN)
                        .toArray();
            }
        }
    }

    /** The block of those rows that have every value and some weight. */
    public static RowBlock usable(Columns columns, List<Object[]> cells, @Nullable String weights) {
        int weight = weights == null ? -1 : columns.names().indexOf(weights);
        return new RowBlock(
                columns, cells.stream().filter(row -> isUsable(row, weight)).toList());
    }

    private static boolean isUsable(Object[] row, int weight) {
        for (Object cell : row) {
            if (cell == null || (cell instanceof Double value && value.isNaN())) {
                return false;
            }
        }
        return weight < 0 || !(row[weight] instanceof Double value ? value == 0 : "FALSE".equals(row[weight]));
    }

    public Columns columns() {
        return columns;
    }

    public int rows() {
        return rows;
    }

    Object cell(int row, int column) {
        return columns.isLabelled(column) ? levels[column][codes[column][row]] : (Object) numbers[column][row];
    }

    public Object[] row(int row) {
        return IntStream.range(0, numbers.length)
                .mapToObj(column -> cell(row, column))
                .toArray();
    }

    /** For each row, a number that looks random and depends only on its values in the chosen columns. */
    public long[] hashes(Predicate<String> chosen) {
        long[] hashes = new long[rows];
        for (int c = 0; c < numbers.length; c++) {
            if (chosen.test(columns.names().get(c))) {
                long[] ofLevel = Arrays.stream(levels[c])
                        .mapToLong(label -> label.chars().asLongStream().reduce(0, RowBlock::mix))
                        .toArray();
                boolean labelled = columns.isLabelled(c);
                for (int row = 0; row < rows; row++) {
                    long cell = labelled ? ofLevel[codes[c][row]] : Double.doubleToLongBits(numbers[c][row]);
                    hashes[row] = mix(hashes[row], cell);
                }
            }
        }
        return hashes;
    }

    private static long mix(long hash, long value) {
        return new SplittableRandom(hash ^ value).nextLong();
    }

    Frame frame() {
        Map<String, Column> byName = new LinkedHashMap<>();
        for (int c = 0; c < numbers.length; c++) {
            ColumnType type = columns.types().get(c);
            byName.put(
                    columns.names().get(c),
                    columns.isLabelled(c)
                            ? new Column.Labels(codes[c], List.of(levels[c]))
                            : type == ColumnType.NUMBER
                                    ? new Column.Numbers(numbers[c])
                                    : new Column.Dates(numbers[c], type));
        }
        return new Frame(
                columns.source(),
                byName,
                rows,
                row -> byName.entrySet().stream()
                        .filter(column -> !column.getValue().isMissing(row))
                        .map(column ->
                                column.getKey() + " = " + column.getValue().label(row))
                        .collect(Collectors.joining(", ", "the row with ", "")));
    }
}
