package org.missive.data.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Limits;
import org.missive.data.internal.RawTable;
import org.missive.data.internal.Source;
import org.missive.data.internal.TableReader;
import org.missive.data.internal.cell.DecimalMark;

/** Reads delimited text, in parallel. Quoting is as RFC 4180 has it; the rest of the dialect is detected. */
public final class CsvReader {
    /** Where the text comes from. */
    private enum Origin {
        WORKSHEET,
        TEXT_FILE
    }

    private static final int HEAD_BYTES = 1 << 15; // enough lines to tell the encoding and the dialect

    private final TableReader request;
    private final String unit;
    private final Header header;
    private final Map<Integer, BlockParser.Parsed> parsed = new ConcurrentHashMap<>();

    private CsvReader(TableReader request, String unit, Header header) {
        this.request = request;
        this.unit = unit;
        this.header = header;
    }

    /** Reads the request's source. */
    public static RawTable readText(TableReader request) throws IOException {
        if (request.options().sheet().isPresent()) {
            throw new BadInputException("--sheet", request.source().name() + " is not a workbook; leave the flag out");
        }
        return read(
                request,
                () -> Utf8Stream.of(
                        request.source().openUnpacked(), request.options().encoding()),
                Origin.TEXT_FILE);
    }

    /** Reads a sheet that has been written as CSV. Its numbers say nothing of the decimal mark in its text. */
    public static RawTable readSheet(TableReader request, Source.Opener text) throws IOException {
        return read(request.with(request.options().withSeparator(',')), text, Origin.WORKSHEET);
    }

    private static RawTable read(TableReader request, Source.Opener text, Origin origin) throws IOException {
        String unit = origin == Origin.WORKSHEET ? "row" : "line";
        Set<String> asText = new HashSet<>();
        while (true) {
            CsvReader reader;
            try (InputStream stream = text.open()) {
                byte[] head = head(stream, request);
                int length = RecordBlocks.endOfLastLine(head, head.length);
                String source = request.source().name();
                Header header = Header.read(head, length, request, lines -> source + ", " + unit + " " + (lines + 1));
                boolean unknown = origin == Origin.WORKSHEET
                        && request.options().decimalMark().isEmpty();
                reader = new CsvReader(request, unit, unknown ? header.with(DecimalMark.UNKNOWN) : header);
                byte[] rest = Arrays.copyOfRange(head, reader.header.end(), head.length);
                reader.parseAll(new RecordBlocks(rest, stream, reader.header.dialect()), asText);
            }
            // A column whose first text came late was read as numbers in the earlier blocks, which lost their spelling.
            if (!asText.addAll(reader.mixedColumns())) {
                return reader.assemble();
            }
        }
    }

    /** The first bytes: enough lines to find the header in, or the whole file with a line end added. */
    private static byte[] head(InputStream stream, TableReader request) throws IOException {
        long wantedLines = 4L + request.options().skip().orElse(0);
        byte[] head = stream.readNBytes(HEAD_BYTES);
        checkText(head, request.source().name());
        for (int asked = HEAD_BYTES; head.length == asked; asked *= 2) {
            if (hasLines(head, wantedLines)) {
                return head;
            }
            if (head.length - RecordBlocks.endOfLastLine(head, head.length) > Limits.MOST_LINE_BYTES
                    || asked > 4 * Limits.MOST_LINE_BYTES) {
                throw new BadInputException(request.source().name() + ", one of the first lines", Limits.lineTooLong());
            }
            head = Arrays.copyOf(head, 2 * asked);
            head = Arrays.copyOf(head, asked + stream.readNBytes(head, asked, asked));
        }
        head = Arrays.copyOf(head, head.length + 1);
        head[head.length - 1] = '\n';
        return head;
    }

    private static boolean hasLines(byte[] bytes, long wanted) {
        long lines = 0;
        for (int at = 1; at < bytes.length && lines < wanted; at++) {
            lines += Fields.isLineEnd(bytes[at]) && !(bytes[at] == '\n' && bytes[at - 1] == '\r') ? 1 : 0;
        }
        return lines == wanted;
    }

    private static void checkText(byte[] head, String source) {
        int checked = Math.min(head.length, 512);
        int controls = 0;
        for (int at = 0; at < checked; at++) {
            controls += (head[at] > 0 && head[at] < '\t') || (head[at] > '\r' && head[at] < 0x1A) ? 1 : 0;
        }
        if (controls > 2 + checked / 50) {
            throw new BadInputException(source, "this is not text, xlsx or Parquet; export it as CSV");
        }
    }

    private void parseAll(RecordBlocks blocks, Set<String> asText) throws IOException {
        List<@Nullable String> names = header.names();
        AtomicReferenceArray<BlockParser.Kind> kinds = new AtomicReferenceArray<>(names.size());
        for (int c = 0; c < names.size(); c++) {
            String name = names.get(c);
            kinds.set(
                    c,
                    name == null || !request.wants(name)
                            ? BlockParser.Kind.SKIPPED
                            : request.keepsText(name) || asText.contains(name)
                                    ? BlockParser.Kind.TEXT
                                    : BlockParser.Kind.NUMBERS);
        }
        RecordBlocks.Block first = new RecordBlocks.Block();
        blocks.fill(first);
        int threads =
                first.length < RecordBlocks.SIZE / 2 ? 1 : request.workers().threads();
        request.workers().forEach(threads, thread -> {
            BlockParser parser = new BlockParser(kinds, header, request.keepsBlankRows());
            RecordBlocks.Block block = thread == 0 ? first : new RecordBlocks.Block();
            try {
                for (boolean more = thread == 0 || blocks.fill(block); more; more = blocks.fill(block)) {
                    Workers.checkInterrupted();
                    BlockParser.Parsed result = parser.parse(block);
                    parsed.put(block.index, result);
                    if (result.fault() != null) {
                        blocks.stop();
                    }
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        long lines = header.lines();
        for (BlockParser.Parsed block : inOrder()) {
            Fields.Fault fault = block.fault();
            if (fault != null) {
                throw new BadInputException(
                        request.source().name() + ", " + unit + " " + (lines + fault.line + 1),
                        String.valueOf(fault.getMessage()));
            }
            lines += block.lines();
        }
        Limits.checkRows(request.source().name(), lines);
    }

    private List<BlockParser.Parsed> inOrder() {
        return List.copyOf(new TreeMap<>(parsed).values());
    }

    private static List<BlockParser.Piece> pieces(List<BlockParser.Parsed> blocks, int column) {
        List<BlockParser.Piece> pieces = new ArrayList<>();
        for (BlockParser.Parsed block : blocks) {
            BlockParser.Piece piece = block.pieces()[column];
            if (piece != null) {
                pieces.add(piece);
            }
        }
        return pieces;
    }

    private Set<String> mixedColumns() {
        Set<String> mixed = new HashSet<>();
        List<BlockParser.Parsed> blocks = inOrder();
        for (int c = 0; c < header.names().size() && blocks.size() > 1; c++) {
            if (Pieces.mixed(pieces(blocks, c))) {
                mixed.add(Objects.requireNonNull(header.names().get(c)));
            }
        }
        return mixed;
    }

    private RawTable assemble() {
        List<BlockParser.Parsed> blocks = inOrder();
        RowOrigins origins = new RowOrigins();
        int rows = 0;
        int toLastValue = 0;
        int lines = header.lines();
        for (BlockParser.Parsed block : blocks) {
            origins.addAll(block.origins(), rows, lines + 1);
            toLastValue = block.rowsToLastValue() > 0 ? rows + block.rowsToLastValue() : toLastValue;
            rows += block.rows();
            lines += block.lines();
        }
        int total = toLastValue;
        Map<String, Column> columns = new ConcurrentHashMap<>();
        (blocks.size() == 1 ? Workers.SERIAL : request.workers())
                .forEach(header.names().size(), c -> {
                    List<BlockParser.Piece> pieces = pieces(blocks, c);
                    if (!pieces.isEmpty()) {
                        columns.put(Objects.requireNonNull(header.names().get(c)), Pieces.join(pieces, total));
                    }
                    // Let go of the pieces now, so that a large file is never held twice.
                    blocks.forEach(block -> block.pieces()[c] = null);
                });
        List<String> names = new ArrayList<>();
        for (String name : header.names()) {
            if (name != null) {
                names.add(name);
            }
        }
        List<String> notes = new ArrayList<>(header.notes());
        notes.addAll(header.dialect().decoder().notes());
        String prefix = unit + " ";
        return new RawTable(
                List.copyOf(names),
                columns,
                total,
                row -> prefix + origins.line(row),
                header.dialect().mark(),
                notes,
                /* declared= */ false);
    }
}
