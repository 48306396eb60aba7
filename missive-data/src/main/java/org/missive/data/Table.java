package org.missive.data;

import java.io.InputStream;
import java.nio.file.Path;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Source;
import org.missive.data.internal.TableReader;
import org.missive.data.internal.Temporals;

/**
 * Named columns of equal length. A table is immutable and safe to share between threads. Only Missive implements this
 * interface.
 */
public interface Table {
    /**
     * Reads a file with a header line: delimited text, plain or gzipped, an xlsx workbook or Parquet.
     *
     * @throws BadInputException if the file cannot be read as a table
     */
    static Table read(Path file) {
        return read(file, ReadOptions.defaults());
    }

    /** As {@link #read(Path)}, with options that settle what the file leaves open. */
    static Table read(Path file, ReadOptions options) {
        return TableReader.of(Source.of(file)).with(options).read();
    }

    /** As {@link #read(Path, ReadOptions)}, from a stream, which it reads to the end and does not close. */
    static Table read(InputStream stream, ReadOptions options) {
        return TableReader.of(Source.of("the input", stream)).with(options).read();
    }

    /** Starts a table made from arrays. */
    static Builder builder() {
        return new Builder();
    }

    /** Returns the number of rows. */
    int rows();

    /** Returns the column names, in order. */
    List<String> names();

    /** Collects columns. The arrays are copied. */
    final class Builder {
        private final Map<String, Column> columns = new LinkedHashMap<>();

        private Builder() {}

        /** Adds a numeric column, in which NaN is a missing value. */
        public Builder add(String name, double... values) {
            return add(name, new Column.Numbers(values.clone()));
        }

        /** Adds a column of whole numbers. */
        public Builder add(String name, int[] values) {
            return add(
                    name,
                    new Column.Numbers(Arrays.stream(values).asDoubleStream().toArray()));
        }

        /** Adds a text column, in which null is a missing value. */
        public Builder add(String name, @Nullable String[] values) {
            return add(name, Column.Labels.of(values));
        }

        /** Adds a column of true and false. */
        public Builder add(String name, boolean[] values) {
            int[] codes = new int[values.length];
            Arrays.setAll(codes, i -> values[i] ? 1 : 0);
            return add(name, Column.Labels.logical(codes));
        }

        /**
         * Adds a column of dates, moments or times of day, in which null is a missing value. It takes {@code LocalDate},
         * {@code LocalDateTime}, {@code Instant}, {@code OffsetDateTime} and {@code ZonedDateTime}, or else {@code LocalTime}.
         */
        public Builder add(String name, @Nullable Temporal[] values) {
            return add(name, Temporals.column(values, "column " + Words.quoted(name)));
        }

        /** Returns the table. */
        public Table build() {
            int rows =
                    columns.values().stream().mapToInt(Column::size).findFirst().orElse(0);
            return new Frame("the table", columns, rows, row -> "row " + (row + 1));
        }

        private Builder add(String name, Column column) {
            String place = "column " + Words.quoted(name);
            for (Map.Entry<String, Column> other : columns.entrySet()) {
                if (other.getValue().size() != column.size()) {
                    throw new BadInputException(
                            place,
                            "it has " + Words.count(column.size(), "value") + " but " + Words.quoted(other.getKey())
                                    + " has " + other.getValue().size() + "; give every column the same length");
                }
            }
            if (columns.putIfAbsent(name, column) != null) {
                throw new BadInputException(place, "it was added twice; give each column its own name");
            }
            return this;
        }
    }
}
