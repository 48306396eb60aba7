package org.missive.regression;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.missive.data.ReadOptions;
import org.missive.data.Table;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;

/** The tables in the examples folder. */
public final class Examples {
    public static final Path CARS = file("cars93");
    public static final Path SLEEP = file("sleepstudy");
    public static final Path CBPP = file("cbpp");
    public static final Path EPILEPSY = file("epil");
    public static final Path MOTORCYCLE = file("mcycle");

    private Examples() {}

    public static double[] column(Path file, String name) {
        return ((Column.Numbers) Frame.of(Table.read(file)).column(name, name)).values();
    }

    private static Path file(String name) {
        return Path.of("..", "examples", name + ".csv");
    }

    /** A table from the text of a file. */
    public static Table table(String text) {
        return Table.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), ReadOptions.defaults());
    }
}
