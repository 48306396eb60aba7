package org.missive.data.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.ReadOptions;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Gunzip;
import org.missive.data.internal.Limits;
import org.missive.data.internal.Schema;
import org.missive.data.internal.Source;
import org.missive.data.internal.cell.DecimalMark;
import org.missive.data.internal.cell.Typed;
import org.missive.data.internal.cell.Typing;

/**
 * Reads delimited text a batch at a time, from a stream that may pause and need not end. The columns' types are fixed
 * by a schema, and a row that does not fit it is reported and passed over. It is for one thread, and does not close the
 * stream.
 */
public final class RowStream {
    private static final int MOST_TITLE_LINES = 20; // above a header; more means that there is none

    private final String name;
    private final ReadOptions options;
    private final List<String> names;
    private final Records records;
    private final Deque<Records.Entry> peeked = new ArrayDeque<>();
    private Dialect dialect;
    private long rowsSeen;

    /**
     * A row that was passed over.
     *
     * @param row its number among the stream's rows, from 1
     * @param line the line on which it starts
     * @param text the row as it came, without its line end
     */
    public record Malformed(long row, long line, String text, String causeAndRemedy) {}

    /** The good rows of a stretch of the stream, each with its number and its text, and the others. */
    public record Batch(Frame rows, long[] numbers, List<String> texts, List<Malformed> malformed) {}

    private RowStream(String name, ReadOptions options, Lines lines, Dialect dialect, List<String> header) {
        this.name = name;
        this.options = options;
        this.dialect = dialect;
        int named = header.size();
        while (named > 1 && header.get(named - 1).isEmpty()) {
            named--;
        }
        names = List.copyOf(header.subList(0, named));
        records = new Records(lines, dialect, named, header.size());
    }

    /**
     * Waits for the header: the first line that names one of the expected columns, or the very first if none is given.
     *
     * @param name what to call the stream in messages
     */
    public static RowStream open(String name, InputStream stream, ReadOptions options, Collection<String> expected) {
        try {
            Lines lines = new Lines(Utf8Stream.of(Gunzip.ifPacked(name, stream), options.encoding()));
            RowStream first = null;
            int titles = 0;
            for (Lines.Line line = lines.next(Lines.Input.AWAITED);
                    line != null;
                    line = titles > MOST_TITLE_LINES ? null : lines.next(Lines.Input.AWAITED)) {
                if (line.number() > options.skip().orElse(0)
                        && !line.text().isBlank()
                        && Header.declaredSeparator(line.text()).isEmpty()) {
                    RowStream candidate = withHeader(name, options, lines, line);
                    first = first == null ? candidate : first;
                    if (expected.isEmpty()
                            || options.skip().isPresent()
                            || !Collections.disjoint(candidate.names, expected)) {
                        return candidate.requiring(expected);
                    }
                    titles++;
                }
            }
            if (first == null) {
                throw new BadInputException(name, "it is empty; it needs a header line and rows");
            }
            return first.requiring(expected);
        } catch (IOException e) {
            throw Source.unreadable(name, e);
        }
    }

    private static RowStream withHeader(String name, ReadOptions options, Lines lines, Lines.Line line) {
        Dialect best = new Dialect(options.separator().orElse(','), options);
        for (char separator : options.separator().map(List::of).orElse(Separators.USUAL)) {
            Dialect rival = new Dialect(separator, options);
            best = Records.split(line, rival).cells().size()
                            > Records.split(line, best).cells().size()
                    ? rival
                    : best;
        }
        List<String> cells = Records.split(line, best).cells();
        Limits.checkColumns(name + ", line " + line.number(), cells.size());
        DecimalMark usual = best.separator() == ';' ? DecimalMark.UNKNOWN : DecimalMark.PRESUMED_POINT;
        return new RowStream(
                name,
                options,
                lines,
                best.with(options.decimalMark().map(DecimalMark::of).orElse(usual)),
                cells.stream().map(String::strip).toList());
    }

    private RowStream requiring(Collection<String> columns) {
        columns.forEach(this::position);
        return this;
    }

    /** The names in the header. */
    public List<String> names() {
        return names;
    }

    /** Waits for some rows and settles the types of the given columns on them. The rows are still to be read. */
    public Schema inferSchema(Collection<String> columns, int rows) {
        while (peeked.size() < rows) {
            Records.Entry entry = read(Lines.Input.AWAITED);
            if (entry == null) {
                break;
            }
            peeked.add(entry);
        }
        List<Records.Entry> good =
                peeked.stream().filter(entry -> entry.fault() == null).toList();
        if (options.decimalMark().isEmpty()) {
            List<FirstRecords.Line> sample = good.stream()
                    .map(entry ->
                            new FirstRecords.Line(entry.cells(), 0, 0, /* quoted= */ false, /* afterBlank= */ false))
                    .toList();
            dialect = dialect.with(new FirstRecords(dialect, sample).decimalMark(0));
        }
        Typing typing = new Typing(options, dialect.mark());
        Map<String, ColumnType> types = new LinkedHashMap<>();
        for (String column : columns) {
            int c = position(column);
            Column.Labels cells = Column.Labels.of(
                    good.stream().map(entry -> entry.cells().get(c)).toArray(String[]::new));
            Typed typed = options.text().contains(column) ? Typed.of(cells) : typing.settle(column, cells);
            Typed.Doubt doubt = typed.doubt();
            ColumnType type = doubt == null ? ColumnType.of(typed.column()) : doubt.mostly();
            if (type == null && doubt != null) {
                throw new BadInputException(
                        name + ", line " + good.get(doubt.row()).line().number(), doubt.causeAndRemedy());
            }
            types.put(column, Objects.requireNonNull(type));
        }
        return new Schema(types);
    }

    /**
     * Waits for {@code least} good rows, then takes those that have already arrived, up to {@code most} in all. It also
     * returns once it has passed over {@code most} rows, so that bad input is never held back for long.
     *
     * @return null at the end of the stream
     */
    public @Nullable Batch next(Schema schema, int least, int most) {
        List<String> columns = List.copyOf(schema.names());
        int[] positions = columns.stream().mapToInt(this::position).toArray();
        TypedRows good = new TypedRows(schema, options, dialect.mark());
        List<Malformed> malformed = new ArrayList<>();
        LongStream.Builder numbers = LongStream.builder();
        List<String> texts = new ArrayList<>();
        while (good.size() < most && malformed.size() < most) {
            boolean wait = good.size() < least || good.size() + malformed.size() == 0;
            Records.Entry entry =
                    peeked.isEmpty() ? read(wait ? Lines.Input.AWAITED : Lines.Input.AT_HAND) : peeked.poll();
            if (entry == null) {
                break;
            }
            rowsSeen++;
            long line = entry.line().number();
            String fault = entry.fault() != null
                    ? entry.fault()
                    : good.add(line, c -> entry.cells().get(positions[c]));
            if (fault != null) {
                malformed.add(new Malformed(rowsSeen, line, entry.line().text(), fault));
            } else {
                numbers.add(rowsSeen);
                texts.add(entry.line().text());
            }
        }
        return good.size() + malformed.size() == 0
                ? null
                : new Batch(good.frame(name), numbers.build().toArray(), texts, malformed);
    }

    private Records.@Nullable Entry read(Lines.Input input) {
        try {
            return records.next(input);
        } catch (IOException e) {
            throw Source.unreadable(name, e);
        }
    }

    private int position(String column) {
        int position = names.indexOf(column);
        if (position < 0) {
            throw new BadInputException(
                    name, "it has no column " + Words.quoted(column) + "; " + Words.suggest(column, names, "columns"));
        }
        if (position != names.lastIndexOf(column)) {
            throw new BadInputException(name, "two columns are named " + Words.quoted(column) + "; rename one");
        }
        return position;
    }
}
