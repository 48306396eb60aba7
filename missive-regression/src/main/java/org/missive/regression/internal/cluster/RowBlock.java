package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Frame;

/**
 * Some rows, by column. A cell is a Double, or a String for text and for TRUE and FALSE. A block is never changed.
 *
 * @param number tells apart the blocks that were {@linkplain #join dealt out} together
 * @param numbers each column's values; empty if it has labels
 * @param codes each row's place among the column's levels; empty unless it has labels
 */
public record RowBlock(Columns columns, int number, int rows, double[][] numbers, int[][] codes, String[][] levels)
        implements Serializable {
    /** The columns of a table, and what to call it. */
    public record Columns(String source, List<String> names, List<ColumnType> types) implements Serializable {
        boolean isLabelled(int column) {
            return types.get(column) == ColumnType.TEXT || types.get(column) == ColumnType.LOGICAL;
        }

        /** A frame of rows in which null is a missing value. A row is named by its values, as it has no number. */
        public Frame frame(List<Object[]> cells) {
            return of(this, cells).frame();
        }
    }

    private static RowBlock of(Columns columns, List<Object[]> cells) {
        return of(
                columns,
                0,
                cells.size(),
                c -> cells.stream().mapToDouble(row -> row[c] instanceof Double value ? value : Double.NaN),
                c -> cells.stream().map(row -> (String) row[c]));
    }

    private static RowBlock of(
            Columns columns,
            int number,
            int rows,
            IntFunction<DoubleStream> values,
            IntFunction<Stream<String>> texts) {
        int width = columns.names().size();
        RowBlock block =
                new RowBlock(columns, number, rows, new double[width][0], new int[width][0], new String[width][0]);
        for (int c = 0; c < width; c++) {
            if (columns.isLabelled(c)) {
                Column.Labels labels = Column.Labels.of(texts.apply(c).toArray(String[]::new));
                block.codes[c] = labels.codes();
                block.levels[c] = labels.levels().toArray(new String[0]);
            } else {
                block.numbers[c] = values.apply(c).toArray();
            }
        }
        return block;
    }

    /** The block of those rows that have every value and some weight. */
    public static RowBlock usable(Columns columns, List<Object[]> cells, @Nullable String weights) {
        int weight = weights == null ? -1 : columns.names().indexOf(weights);
        return of(columns, cells.stream().filter(row -> isUsable(row, weight)).toList());
    }

    private static boolean isUsable(Object[] row, int weight) {
        for (Object cell : row) {
            if (cell == null || (cell instanceof Double value && value.isNaN())) {
                return false;
            }
        }
        return weight < 0 || !(row[weight] instanceof Double value ? value == 0 : "FALSE".equals(row[weight]));
    }

    /** Deals the rows into at most so many pieces, each group's to the piece that its label alone decides. */
    Map<Integer, RowBlock> split(Column.Labels groups, int count) {
        int[] ofLevel = groups.levels().stream()
                .mapToInt(label -> pieceOf(label, count))
                .toArray();
        Map<Integer, IntStream.Builder> dealt = new HashMap<>();
        for (int row = 0; row < rows; row++) {
            dealt.computeIfAbsent(ofLevel[groups.codes()[row]], piece -> IntStream.builder())
                    .add(row);
        }
        Map<Integer, RowBlock> pieces = new HashMap<>();
        dealt.forEach((piece, some) -> pieces.put(piece, select(some.build().toArray())));
        return pieces;
    }

    /** One of so many pieces, which looks random and depends on the label alone. */
    static int pieceOf(String label, int count) {
        return new SplittableRandom(label.hashCode()).nextInt(count);
    }

    private RowBlock select(int[] chosen) {
        return of(
                columns,
                number,
                chosen.length,
                c -> Arrays.stream(chosen).mapToDouble(row -> numbers[c][row]),
                c -> Arrays.stream(chosen).mapToObj(row -> levels[c][codes[c][row]]));
    }

    static RowBlock join(int number, List<RowBlock> pieces) {
        return of(
                pieces.get(0).columns,
                number,
                pieces.stream().mapToInt(RowBlock::rows).sum(),
                c -> pieces.stream().flatMapToDouble(piece -> Arrays.stream(piece.numbers[c])),
                c -> pieces.stream()
                        .flatMap(piece -> Arrays.stream(piece.codes[c]).mapToObj(code -> piece.levels[c][code])));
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
