package org.missive.spark.internal;

import java.io.Serializable;
import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Temporals;
import org.missive.regression.internal.cluster.RowBlock;

/** Reads some columns of a DataFrame's rows as the cells of a {@link RowBlock}. */
public record RowCells(RowBlock.Columns columns, int[] places) implements Serializable {
    public static final String SOURCE = "the DataFrame";

    /** Beyond this, two whole numbers can be the same double. */
    private static final long EXACT = 1L << 53;

    /** Finds the named columns, and refuses any that is absent or is not numbers, text, truth values or dates. */
    public static RowCells of(StructType schema, Collection<String> names) {
        List<String> all = List.of(schema.fieldNames());
        for (String name : names) {
            if (!all.contains(name)) {
                throw new BadInputException(
                        "the model",
                        "no column " + Words.quoted(name) + " in " + SOURCE + "; "
                                + Words.suggest(name, all, "columns"));
            }
            if (all.indexOf(name) != all.lastIndexOf(name)) {
                throw new BadInputException(SOURCE, "it has two columns called " + Words.quoted(name) + "; drop one");
            }
        }
        List<ColumnType> types =
                names.stream().map(name -> type(schema.apply(name))).toList();
        return new RowCells(
                new RowBlock.Columns(SOURCE, List.copyOf(names), types),
                names.stream().mapToInt(all::indexOf).toArray());
    }

    private static ColumnType type(StructField field) {
        DataType type = field.dataType();
        if (type instanceof NumericType) {
            return ColumnType.NUMBER;
        }
        if (type instanceof StringType || type instanceof BooleanType) {
            return type instanceof StringType ? ColumnType.TEXT : ColumnType.LOGICAL;
        }
        if (type instanceof DateType || type instanceof TimestampType || type instanceof TimestampNTZType) {
            return ColumnType.DATE;
        }
        throw new BadInputException(
                "column " + Words.quoted(field.name()),
                "its type is " + type.simpleString()
                        + "; give numbers, strings, booleans, dates or timestamps, each in a column of its own");
    }

    public Object[] read(Row row) {
        Object[] cells = new Object[places.length];
        for (int c = 0; c < cells.length; c++) {
            cells[c] = row.isNullAt(places[c])
                    ? null
                    : cell(row.get(places[c]), columns.names().get(c));
        }
        return cells;
    }

    private static Object cell(Object value, String name) {
        if (value instanceof Long whole && (whole > EXACT || whole < -EXACT)) {
            throw new BadInputException(
                    "column " + Words.quoted(name),
                    whole
                            + " has too many digits to be held exactly; cast the column to string if it is a label, or else to double");
        }
        if (value instanceof Number number) {
            return number.doubleValue();
        }
        if (value instanceof Boolean truth) {
            return truth ? "TRUE" : "FALSE";
        }
        Object plain = value instanceof java.sql.Date date
                ? date.toLocalDate()
                : value instanceof java.sql.Timestamp moment ? moment.toInstant() : value;
        return plain instanceof Temporal time
                ? (Object) Temporals.column(new Temporal[] {time}, name).values()[0]
                : plain;
    }
}
