package org.missive.data.internal.csv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Words;
import org.missive.data.DateOrder;
import org.missive.data.ReadOptions;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Schema;
import org.missive.data.internal.cell.DateText;
import org.missive.data.internal.cell.DecimalMark;
import org.missive.data.internal.cell.MissingCells;
import org.missive.data.internal.cell.Numerals;
import org.missive.data.internal.cell.Truths;

/** Collects rows whose columns have fixed types. A row is taken whole or not at all. */
final class TypedRows {
    private final List<String> names;
    private final List<ColumnType> types;
    private final @Nullable DateOrder givenOrder;
    private final DecimalMark mark;
    private final boolean hasPoints;
    private final MissingCells missing;
    private final List<double[]> values = new ArrayList<>();
    private final List<@Nullable String[]> labels = new ArrayList<>();
    private final List<Long> lines = new ArrayList<>();

    TypedRows(Schema schema, ReadOptions options, DecimalMark mark) {
        names = List.copyOf(schema.names());
        types = List.copyOf(schema.types().values());
        givenOrder = options.dateOrder().orElse(null);
        this.mark = mark;
        hasPoints = mark == DecimalMark.POINT || mark == DecimalMark.PRESUMED_POINT;
        missing = new MissingCells(options);
    }

    int size() {
        return lines.size();
    }

    /** Adds a row, given its cells in the schema's order. Returns null, or why it was refused. */
    @Nullable
    String add(long line, IntFunction<String> cells) {
        double[] numbers = new double[names.size()];
        @Nullable String[] texts = new String[names.size()];
        for (int c = 0; c < numbers.length; c++) {
            String cell = cells.apply(c);
            ColumnType type = types.get(c);
            double usual = type == ColumnType.NUMBER && hasPoints ? Numerals.usual(cell) : Double.NaN;
            if (Double.isFinite(usual)) {
                numbers[c] = usual;
            } else if (type == ColumnType.TEXT) {
                texts[c] = missing.amongText(cell) ? null : cell;
            } else if (missing.amongValues(cell)) {
                numbers[c] = Double.NaN;
            } else {
                numbers[c] = value(cell, type);
                if (!Double.isFinite(numbers[c])) {
                    return names.get(c) + " is " + Words.quoted(cell) + ", which " + complaint(cell, type);
                }
            }
        }
        values.add(numbers);
        labels.add(texts);
        lines.add(line);
        return null;
    }

    Frame frame(String source) {
        Map<String, Column> columns = new LinkedHashMap<>();
        for (int c = 0; c < names.size(); c++) {
            columns.put(names.get(c), column(c));
        }
        long[] numbers = lines.stream().mapToLong(Long::longValue).toArray();
        return new Frame(source, columns, numbers.length, row -> "line " + numbers[row]);
    }

    private Column column(int c) {
        ColumnType type = types.get(c);
        if (type == ColumnType.TEXT) {
            @Nullable String[] texts = new String[size()];
            Arrays.setAll(texts, row -> labels.get(row)[c]);
            return Column.Labels.of(texts);
        }
        double[] numbers = values.stream().mapToDouble(row -> row[c]).toArray();
        if (type == ColumnType.LOGICAL) {
            return Column.Labels.logical(numbers);
        }
        if (type != ColumnType.NUMBER) {
            return new Column.Dates(numbers, type);
        }
        missing.clear(numbers);
        return new Column.Numbers(numbers);
    }

    private double value(String cell, ColumnType type) {
        return switch (type) {
            case NUMBER -> mark.read(cell, Numerals::parse);
            case LOGICAL -> Truths.code(cell) == Truths.NEITHER ? Double.NaN : Truths.code(cell);
            case TIME -> DateText.hours(cell);
            default -> DateText.days(cell, givenOrder != null ? givenOrder : type.order());
        };
    }

    private String complaint(String cell, ColumnType type) {
        if (type == ColumnType.NUMBER && Numerals.isNumber(cell)) {
            return Double.isInfinite(value(cell, type))
                    ? "is not finite; mend the cell"
                    : "needs its decimal mark settled; give --decimal point or --decimal comma";
        }
        return "is not " + type.noun() + "; mend the cell" + (type.isDate() ? ", or give its order with --dates" : "");
    }
}
