package org.missive.data.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.data.internal.TableReader;

/** Reads comma-separated UTF-8 with a header line, as RFC 4180 has it. */
public final class CsvReader {
    private final TableReader request;
    private final List<String> names = new ArrayList<>();
    private final Map<Integer, BlockParser.Parsed> parsed = new ConcurrentHashMap<>();
    private int headerLines;

    private CsvReader(TableReader request) {
        this.request = request;
    }

    public static Frame read(TableReader request) throws IOException {
        CsvReader reader = new CsvReader(request);
        try (InputStream stream = request.source().opener().open()) {
            reader.parseAll(new Blocks(stream));
        }
        Set<String> mixed = reader.mixedColumns();
        return mixed.isEmpty()
                ? reader.assemble()
                : read(request.keepingText(request.asText().or(mixed::contains)));
    }

    private void parseAll(Blocks blocks) throws IOException {
        Blocks.Block first = new Blocks.Block();
        blocks.fill(first);
        int dataStart = readHeader(first);
        AtomicReferenceArray<BlockParser.Kind> kinds = new AtomicReferenceArray<>(names.size());
        for (int c = 0; c < names.size(); c++) {
            boolean text = request.asText().test(names.get(c));
            BlockParser.Kind kind = text ? BlockParser.Kind.TEXT : BlockParser.Kind.NUMBERS;
            kinds.set(c, request.wanted().test(names.get(c)) ? kind : BlockParser.Kind.SKIPPED);
        }
        int threads = first.length < Blocks.SIZE / 2 ? 1 : request.workers().threads();
        request.workers().forEach(threads, thread -> {
            BlockParser parser = new BlockParser(kinds);
            Blocks.Block block = thread == 0 ? first : new Blocks.Block();
            if (thread == 0) {
                parsed.put(0, parser.parse(first.bytes, dataStart, first.length));
            }
            try {
                while (blocks.fill(block)) {
                    Workers.checkInterrupted();
                    parsed.put(block.index, parser.parse(block.bytes, 0, block.length));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        int lines = headerLines;
        for (BlockParser.Parsed block : inOrder()) {
            if (block.fault() != null) {
                throw at(lines, block.fault());
            }
            lines += block.lines();
        }
    }

    private int readHeader(Blocks.Block block) {
        byte[] bytes = block.bytes;
        boolean marked = bytes[0] == (byte) 0xEF && bytes[1] == (byte) 0xBB && bytes[2] == (byte) 0xBF;
        Fields fields = new Fields(bytes, marked ? 3 : 0, block.length);
        if (!fields.nextRecord()) {
            throw new BadInputException(request.source().name(), "it is empty; it needs a header line and rows");
        }
        Set<String> seen = new HashSet<>();
        try {
            do {
                fields.next();
                String name = fields.text();
                if (!seen.add(name) && request.wanted().test(name)) {
                    throw new Fields.Fault(0, "two columns are named " + Words.quoted(name) + "; rename one");
                }
                names.add(name);
            } while (!fields.endOfRecord);
        } catch (Fields.Fault fault) {
            throw at(0, fault);
        }
        headerLines = fields.lines;
        return fields.position;
    }

    private BadInputException at(int linesBefore, Fields.Fault fault) {
        return new BadInputException(
                request.source().name() + ", line " + (linesBefore + fault.line + 1),
                String.valueOf(fault.getMessage()));
    }

    private List<BlockParser.Parsed> inOrder() {
        return List.copyOf(new TreeMap<>(parsed).values());
    }

    private static List<BlockParser.Piece> pieces(List<BlockParser.Parsed> blocks, int column) {
        List<BlockParser.Piece> pieces = new ArrayList<>();
        for (BlockParser.Parsed block : blocks) {
            BlockParser.Piece piece = block.pieces()[column];
            if (piece != null && (block.rows() > 0 || blocks.size() == 1)) {
                pieces.add(piece);
            }
        }
        return pieces;
    }

    private Set<String> mixedColumns() {
        Set<String> mixed = new HashSet<>();
        List<BlockParser.Parsed> blocks = inOrder();
        for (int c = 0; c < names.size() && blocks.size() > 1; c++) {
            if (Pieces.mixed(pieces(blocks, c))) {
                mixed.add(names.get(c));
            }
        }
        return mixed;
    }

    private Frame assemble() {
        List<BlockParser.Parsed> blocks = inOrder();
        TreeMap<Integer, Integer> lineOfRow = new TreeMap<>();
        int rows = 0;
        int lines = headerLines;
        for (BlockParser.Parsed block : blocks) {
            for (int[] jump : block.lineJumps()) {
                lineOfRow.put(rows + jump[0], lines + jump[1] + 1);
            }
            rows += block.rows();
            lines += block.lines();
        }
        int total = rows;
        Map<String, Column> columns = new ConcurrentHashMap<>();
        (blocks.size() == 1 ? Workers.SERIAL : request.workers()).forEach(names.size(), c -> {
            List<BlockParser.Piece> pieces = pieces(blocks, c);
            if (!pieces.isEmpty()) {
                columns.put(names.get(c), Pieces.join(pieces, total));
            }
            // Let go of the pieces now, so that a large file is never held twice.
            blocks.forEach(block -> block.pieces()[c] = null);
        });
        return new Frame(request.source().name(), List.copyOf(names), columns, total, row -> {
            Map.Entry<Integer, Integer> jump = Objects.requireNonNull(lineOfRow.floorEntry(row));
            return "line " + (jump.getValue() + row - jump.getKey());
        });
    }
}
