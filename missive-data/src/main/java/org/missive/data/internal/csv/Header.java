package org.missive.data.internal.csv;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.ReadOptions;
import org.missive.data.internal.ColumnNames;
import org.missive.data.internal.Limits;
import org.missive.data.internal.TableReader;
import org.missive.data.internal.cell.DecimalMark;
import org.missive.data.internal.cell.Numerals;

/**
 * A file's dialect and columns, and where its rows start.
 *
 * @param names the name of each field up to the last that is used; null for one with neither name nor values
 * @param mostFields how many fields a row may have, counting the unused ones at its end
 * @param end where the rows start in the file's first bytes
 * @param lines the number of lines before the rows
 */
record Header(Dialect dialect, List<@Nullable String> names, int mostFields, int end, int lines, List<String> notes) {
    /**
     * Reads the header from a file's first bytes, which end with a line end.
     *
     * @param place names a line, given how many come before it
     */
    static Header read(byte[] bytes, int length, TableReader request, IntFunction<String> place) {
        ReadOptions options = request.options();
        Fields above = new Fields(bytes, 0, length, new Dialect(',', options));
        for (int line = 0; line < options.skip().orElse(0) && above.position < length; line++) {
            above.skipLine();
        }
        Optional<Character> separator = options.separator();
        String first =
                new String(bytes, above.position, Math.min(8, length - above.position), StandardCharsets.ISO_8859_1);
        if (declaredSeparator(first).isPresent()) {
            separator = separator.or(() -> declaredSeparator(first));
            above.skipLine();
        }
        FirstRecords sample = separator.isPresent()
                ? FirstRecords.of(bytes, above.position, length, new Dialect(separator.get(), options))
                : Separators.detect(bytes, above.position, length, options);
        if (sample.lines().isEmpty()) {
            throw new BadInputException(
                    request.source().name(),
                    "it is empty" + (above.lines > 0 ? " below line " + above.lines : "")
                            + "; it needs a header line and rows");
        }
        HeaderSearch search = new HeaderSearch(sample);
        int index = options.skip().isPresent() ? 0 : search.find(request.expected());
        FirstRecords.Line line = sample.lines().get(index);
        Dialect dialect = sample.dialect()
                .with(options.decimalMark().map(DecimalMark::of).orElseGet(() -> sample.decimalMark(index + 1)));
        String where = place.apply(above.lines + line.number());
        Fields fields = new Fields(bytes, line.start(), length, dialect);
        List<String> cells = cells(fields, where);
        if (search.hasRowNames(line)) {
            cells.add(0, "");
        }
        List<String> notes = new ArrayList<>();
        List<@Nullable String> names =
                names(cells, search, given -> ColumnNames.resolve(given, request, where, notes::add));
        boolean trailing = search.width() == cells.size() + 1 && !search.isFilled(cells.size());
        return new Header(
                dialect,
                names,
                cells.size() + (trailing ? 1 : 0),
                fields.position,
                above.lines + line.number() + fields.lines,
                notes);
    }

    Header with(DecimalMark mark) {
        return new Header(dialect.with(mark), names, mostFields, end, lines, notes);
    }

    /** The separator that a first line such as "sep=;" declares to Excel. */
    static Optional<Character> declaredSeparator(String start) {
        String text = start.startsWith("\"") ? start.substring(1) : start;
        boolean declares = text.length() > 4
                && text.regionMatches(true, 0, "sep=", 0, 4)
                && Separators.USUAL.contains(text.charAt(4));
        return declares ? Optional.of(text.charAt(4)) : Optional.empty();
    }

    private static List<String> cells(Fields fields, String where) {
        List<String> cells = new ArrayList<>();
        try {
            do {
                fields.next();
                cells.add(fields.text().strip());
                Limits.checkColumns(where, cells.size());
            } while (!fields.endOfRecord);
        } catch (Fields.Fault fault) {
            throw new BadInputException(where, String.valueOf(fault.getMessage()), fault);
        }
        if (cells.stream().allMatch(Numerals::isNumber)
                && cells.stream().anyMatch(cell -> cell.contains(".") || cell.contains(","))) {
            throw new BadInputException(
                    where, "it holds numbers where the names of the columns should be; add a header line");
        }
        // NumPy writes its header as a comment.
        if (cells.get(0).startsWith("# ") && cells.size() > 1 && !cells.get(0).startsWith("# of ")) {
            cells.set(0, cells.get(0).substring(2).strip());
        }
        return cells;
    }

    /** The first column may stay unnamed, as row names do. Any other that has values is named by its position. */
    private static List<@Nullable String> names(
            List<String> cells, HeaderSearch search, UnaryOperator<List<String>> resolve) {
        List<Integer> used = new ArrayList<>();
        List<String> given = new ArrayList<>();
        for (int c = 0; c < cells.size(); c++) {
            if (c == 0 || !cells.get(c).isEmpty() || search.isFilled(c)) {
                used.add(c);
                given.add(c > 0 && cells.get(c).isEmpty() ? "..." + (c + 1) : cells.get(c));
            }
        }
        List<String> resolved = resolve.apply(given);
        List<@Nullable String> names = new ArrayList<>(Collections.nCopies(used.get(used.size() - 1) + 1, null));
        for (int k = 0; k < used.size(); k++) {
            names.set(used.get(k), resolved.get(k));
        }
        return names;
    }

    /** The cause and remedy for a record with the wrong number of fields. */
    static String wrongWidth(int found, int expected, Dialect dialect) {
        return "it has " + Words.count(found, "field") + " but the header has " + expected + "; "
                + (found > expected
                        ? "put quotes round any field that holds a " + dialect.separatorName()
                        : "keep the " + dialect.separatorName()
                                + " where a value is missing, and remove any note below the table");
    }
}
