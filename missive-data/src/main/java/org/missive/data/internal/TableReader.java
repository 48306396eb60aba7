package org.missive.data.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.missive.core.internal.util.Workers;
import org.missive.data.ReadOptions;
import org.missive.data.internal.csv.CsvReader;
import org.missive.data.internal.parquet.ParquetReader;
import org.missive.data.internal.xlsx.WorkbookReader;

/** The one way from bytes to a table. It is immutable: each method that sets something returns a changed copy. */
public final class TableReader implements Cloneable {
    private final Source source;
    private ReadOptions options = ReadOptions.defaults();
    private Set<String> expected = Set.of();
    private Predicate<String> wanted = name -> true;
    private Predicate<String> asText = name -> false;
    private Workers workers = Workers.allCores();
    private boolean keepsBlankRows = true;
    private boolean verbatim;

    private TableReader(Source source) {
        this.source = source;
    }

    public static TableReader of(Source source) {
        return new TableReader(source);
    }

    public TableReader with(ReadOptions given) {
        return changed(copy -> copy.options = given);
    }

    /** Names columns that should be there, which helps to find the header. */
    public TableReader expecting(Collection<String> columns) {
        return changed(copy -> copy.expected = new LinkedHashSet<>(columns));
    }

    /** Keeps only some columns; skipping the others saves time and memory. */
    public TableReader only(Predicate<String> columns) {
        return changed(copy -> copy.wanted = columns);
    }

    /** Keeps some columns as text even if they hold numbers. */
    TableReader keepingText(Predicate<String> columns) {
        return changed(copy -> copy.asText = columns);
    }

    /** Leaves out rows whose every cell is empty. Otherwise those between other rows keep their place. */
    public TableReader droppingBlankRows() {
        return changed(copy -> copy.keepsBlankRows = false);
    }

    /** Reads every cell as the text that it is, to be written out again. */
    public TableReader verbatim() {
        return only(name -> true).keepingText(name -> true).changed(copy -> copy.verbatim = true);
    }

    public TableReader on(Workers threads) {
        return changed(copy -> copy.workers = threads);
    }

    public Source source() {
        return source;
    }

    public ReadOptions options() {
        return options;
    }

    public Set<String> expected() {
        return expected;
    }

    public boolean wants(String name) {
        return wanted.test(name);
    }

    public boolean keepsText(String name) {
        return asText.test(name) || options.text().contains(name);
    }

    public boolean keepsBlankRows() {
        return keepsBlankRows;
    }

    boolean isVerbatim() {
        return verbatim;
    }

    public Workers workers() {
        return workers;
    }

    public Frame read() {
        try {
            RawTable raw = switch (Format.of(source)) {
                case TEXT -> CsvReader.readText(this);
                case WORKBOOK -> WorkbookReader.read(this);
                case PARQUET -> {
                    // Parquet's jars cannot be modules, so even on the module path they are found on the class path.
                    TableReader.class
                            .getModule()
                            .addReads(TableReader.class.getClassLoader().getUnnamedModule());
                    yield ParquetReader.read(this);
                }
            };
            return raw.typed(this);
        } catch (IOException e) {
            throw Source.unreadable(source.name(), e);
        } catch (UncheckedIOException e) {
            throw Source.unreadable(source.name(), Objects.requireNonNull(e.getCause()));
        }
    }

    private TableReader changed(Consumer<TableReader> change) {
        try {
            TableReader copy = (TableReader) super.clone();
            change.accept(copy);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
