package org.missive.data.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.function.Predicate;
import org.missive.core.internal.util.Workers;
import org.missive.data.ReadOptions;
import org.missive.data.internal.csv.CsvReader;

/**
 * The one way from bytes to a table.
 *
 * @param wanted the columns to keep; skipping the others saves time and memory
 * @param asText the columns to keep as text even if they hold numbers
 */
public record TableReader(
        Source source, ReadOptions options, Predicate<String> wanted, Predicate<String> asText, Workers workers) {
    public static TableReader of(Source source) {
        return new TableReader(source, ReadOptions.defaults(), name -> true, name -> false, Workers.allCores());
    }

    public TableReader with(ReadOptions given) {
        return new TableReader(source, given, wanted, asText, workers);
    }

    public TableReader only(Predicate<String> columns) {
        return new TableReader(source, options, columns, asText, workers);
    }

    public TableReader keepingText(Predicate<String> columns) {
        return new TableReader(source, options, wanted, columns, workers);
    }

    public TableReader on(Workers threads) {
        return new TableReader(source, options, wanted, asText, threads);
    }

    public Frame read() {
        try {
            return CsvReader.read(this);
        } catch (IOException e) {
            throw Source.unreadable(source.name(), e);
        } catch (UncheckedIOException e) {
            throw Source.unreadable(source.name(), Objects.requireNonNull(e.getCause()));
        }
    }
}
