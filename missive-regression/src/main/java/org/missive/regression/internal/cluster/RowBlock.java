package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.training.EncodedRows;
import org.missive.regression.internal.training.UsableRows;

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

    /** The block of those rows that a model can use. */
    public static RowBlock usable(Columns columns, List<Object[]> cells, UsableRows rule) {
        RowBlock all = of(columns, cells);
        return all.select(rule.select(all.frame(), new LinkedHashSet<>(columns.names()), Workers.SERIAL)
                .kept());
    }

    /** The rows that have a value in each of some columns. */
    RowBlock having(Collection<String> required) {
        return select(frame().completeRows(required));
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

    private RowBlock select(int @Nullable [] chosen) {
        if (chosen == null) {
            return this;
        }
        return of(
                columns,
                number,
                chosen.length,
                c -> Arrays.stream(chosen).mapToDouble(row -> numbers[c][row]),
                c -> Arrays.stream(chosen).mapToObj(row -> label(c, codes[c][row])));
    }

    private @Nullable String label(int column, int code) {
        return code == Column.Labels.MISSING ? null : levels[column][code];
    }

    static RowBlock join(int number, List<RowBlock> pieces) {
        return of(
                pieces.get(0).columns,
                number,
                pieces.stream().mapToInt(RowBlock::rows).sum(),
                c -> pieces.stream().flatMapToDouble(piece -> Arrays.stream(piece.numbers[c])),
                c -> pieces.stream()
                        .flatMap(piece -> Arrays.stream(piece.codes[c]).mapToObj(code -> piece.label(c, code))));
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

    /** The rows encoded for a model that has all their groups. */
    EncodedRows encoded(RegressionModel model) {
        return EncodedRows.of(model, EncodedRows.usable(model, frame(), Workers.SERIAL), Workers.SERIAL);
    }
}
