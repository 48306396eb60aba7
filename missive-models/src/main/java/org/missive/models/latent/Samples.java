package org.missive.models.latent;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.Table;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.models.internal.latent.Runs;

/** Rows of numbers in named columns, with NaN for a missing cell; or one column of symbols. Instances are immutable. */
public final class Samples {
    private final List<String> names;
    private final double[] values;
    private final List<String> symbols;

    private Samples(List<String> names, double[] values, List<String> symbols) {
        this.names = List.copyOf(names);
        this.values = values;
        this.symbols = List.copyOf(symbols);
        if (values.length == 0) {
            throw new BadInputException("the data", "there are no rows, or no columns of numbers");
        }
        if (Set.copyOf(names).size() < names.size()) {
            throw new BadInputException(
                    "the columns", "one is named twice among " + Words.list(names) + "; name each once");
        }
        IntStream.range(0, values.length)
                .filter(at -> Double.isInfinite(values[at]))
                .findFirst()
                .ifPresent(at -> {
                    throw new BadInputException(
                            "row " + (at / names.size() + 1) + ", column " + Words.quoted(names.get(at % names.size())),
                            "the value is infinite; correct it or mark it missing");
                });
    }

    /** Copies rows, naming the columns x1, x2 and so on. */
    public static Samples of(double[]... rows) {
        if (Arrays.stream(rows).anyMatch(row -> row.length != rows[0].length)) {
            throw new BadInputException("the data", "the rows differ in length; fill the short ones with NaN");
        }
        return new Samples(unnamed(rows.length == 0 ? 0 : rows[0].length), Runs.flat(rows), List.of());
    }

    /** Takes some columns of a table. */
    public static Samples of(Table table, List<String> columns) {
        double[] values = new double[Math.multiplyExact(table.rows(), columns.size())];
        for (int j = 0; j < columns.size(); j++) {
            double[] column = ((Frame) table).numbers(columns.get(j), "the model");
            for (int row = 0; row < column.length; row++) {
                values[row * columns.size() + j] = column[row];
            }
        }
        return new Samples(columns, values, List.of());
    }

    /** Takes one column of a table as symbols, for a hidden Markov model or as classes. */
    public static Samples ofSymbols(Table table, String column) {
        Column.Labels labels = ((Frame) table).column(column, "the model").labels();
        return new Samples(
                List.of(column),
                Arrays.stream(labels.codes())
                        .mapToDouble(code -> code < 0 ? Double.NaN : code)
                        .toArray(),
                labels.levels());
    }

    /** Cuts an image into square blocks, row by row, leaving out any margin. Each block is one sample. */
    public static Samples ofBlocks(double[][] pixels, int side) {
        if (Arrays.stream(pixels).anyMatch(line -> line.length != pixels[0].length)) {
            throw new BadInputException("the image", "its rows differ in length; make it a rectangle");
        }
        if (side < 1 || side > pixels.length || side > pixels[0].length) {
            throw new BadInputException(
                    "the side of a block", "it must be from 1 to the image's smaller side, not " + side);
        }
        int across = pixels[0].length / side;
        return of(IntStream.range(0, pixels.length / side * across)
                .mapToObj(block -> IntStream.range(0, side * side)
                        .mapToDouble(at -> pixels[block / across * side + at / side][block % across * side + at % side])
                        .toArray())
                .toArray(double[][]::new));
    }

    /** Returns the columns' names. */
    public List<String> names() {
        return names;
    }

    /** Returns the number of rows. */
    public int rows() {
        return values.length / names.size();
    }

    /** Returns a copy of one row, counting from 0. A symbol is given as a whole number that stands for it. */
    public double[] row(int row) {
        return Arrays.copyOfRange(values, row * names.size(), (row + 1) * names.size());
    }

    double[] values() {
        return values;
    }

    List<String> symbols() {
        return symbols;
    }

    Samples select(IntPredicate kept) {
        return new Samples(
                names,
                IntStream.range(0, rows())
                        .filter(kept)
                        .mapToObj(this::row)
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                symbols);
    }

    private static List<String> unnamed(int columns) {
        return Parameters.numbered("x", columns);
    }

    /** These samples with their columns in the order of a model's. */
    Samples arranged(List<String> wanted) {
        boolean same = Set.copyOf(names).equals(Set.copyOf(wanted));
        boolean byPlace = names.size() == wanted.size()
                && (names.equals(unnamed(names.size())) || wanted.equals(unnamed(names.size())));
        if (names.equals(wanted) || (byPlace && !same)) {
            return this;
        }
        if (!same) {
            throw new BadInputException(
                    "the new rows",
                    "they have the columns " + Words.list(names) + "; give those that the model was fitted to: "
                            + Words.list(wanted));
        }
        int[] places = wanted.stream().mapToInt(names::indexOf).toArray();
        double[] moved = new double[values.length];
        Arrays.setAll(moved, at -> values[at - at % places.length + places[at % places.length]]);
        return new Samples(wanted, moved, symbols);
    }

    /** These samples, refused if they are symbols. */
    Samples numbers() {
        if (!symbols.isEmpty()) {
            throw new BadInputException(
                    "column " + Words.quoted(names.get(0)),
                    "it was taken as symbols, and this model needs numbers; use Samples.of");
        }
        return this;
    }
}
