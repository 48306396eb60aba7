package org.missive.data.internal;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads test tables, and writes them out in one plain form to compare. */
public final class Tables {
    private Tables() {}

    public static TableReader reader(byte[] bytes) {
        return TableReader.of(Source.of("t.csv", new ByteArrayInputStream(bytes)));
    }

    public static TableReader reader(String text) {
        return reader(text.getBytes(StandardCharsets.UTF_8));
    }

    /** Each column as "name=cell|cell", with text in quotes and _ for a missing value. It raises any doubt. */
    public static String show(Frame frame) {
        return frame.names().stream()
                .filter(frame::has)
                .map(name -> name + "=" + show(frame.settled(name, name)))
                .collect(Collectors.joining(" "));
    }

    public static String show(Column column) {
        String quote = ColumnType.of(column) == ColumnType.TEXT ? "'" : "";
        return IntStream.range(0, column.size())
                .mapToObj(row -> column.isMissing(row) ? "_" : quote + column.label(row) + quote)
                .collect(Collectors.joining("|"));
    }
}
