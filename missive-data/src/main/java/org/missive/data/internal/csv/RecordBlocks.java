package org.missive.data.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.missive.data.internal.Limits;

/** Cuts a stream into blocks of whole records, so that each can be parsed on any thread. */
final class RecordBlocks {
    static final int SIZE = 1 << 18; // bytes: enough to hide a task's overhead

    private final InputStream stream;
    private final Dialect dialect;
    private byte[] carried;
    private int next;
    private boolean ended;

    /** Whole records in bytes[0, length), the last with its line end. */
    static final class Block {
        byte[] bytes = new byte[SIZE];
        int length;
        int index;

        /** Whether it stands for a record that is past the limit. */
        boolean tooLong;
    }

    /** Blocks of the given bytes and then the stream's. */
    RecordBlocks(byte[] first, InputStream stream, Dialect dialect) {
        this.carried = first;
        this.stream = stream;
        this.dialect = dialect;
    }

    /** Gives out no more blocks. */
    synchronized void stop() {
        ended = true;
        carried = new byte[0];
    }

    /** Refills a block, and returns false at the end of the stream. */
    synchronized boolean fill(Block block) throws IOException {
        int filled = carried.length;
        if (block.bytes.length < filled + SIZE / 2) {
            block.bytes = new byte[filled + SIZE];
        }
        System.arraycopy(carried, 0, block.bytes, 0, filled);
        int cut = 0;
        while (cut == 0 && !ended) {
            if (filled > Limits.MOST_LINE_BYTES && endOfLastRecord(block.bytes, filled) == 0) {
                stop();
                block.tooLong = true;
                block.index = next++;
                return true;
            }
            if (filled >= block.bytes.length - 1) {
                block.bytes = Arrays.copyOf(block.bytes, block.bytes.length + Math.min(block.bytes.length, 4 * SIZE));
            }
            int room = block.bytes.length - 1 - filled;
            int read = stream.readNBytes(block.bytes, filled, room);
            filled += read;
            ended = read < room;
            cut = ended ? 0 : endOfLastRecord(block.bytes, filled);
        }
        if (ended && filled > 0) {
            block.bytes[filled++] = '\n';
            cut = filled;
        }
        carried = Arrays.copyOfRange(block.bytes, cut, filled);
        block.length = cut;
        block.index = next++;
        return cut > 0;
    }

    /** The position after the last line end in bytes[0, length), or zero. */
    static int endOfLastLine(byte[] bytes, int length) {
        return endOfLastLine(bytes, 0, length, length);
    }

    /** Looks in bytes[from, to). A return at the very end is passed over, since its line feed may be yet to come. */
    private static int endOfLastLine(byte[] bytes, int from, int to, int length) {
        for (int at = to - 1; at >= from; at--) {
            if (bytes[at] == '\n' || (bytes[at] == '\r' && at + 2 < length)) {
                return at + 1;
            }
        }
        return 0;
    }

    /** The position after the last line end outside quotes. A quote counts only at the start of a field. */
    private int endOfLastRecord(byte[] bytes, int length) {
        int end = 0;
        int at = 0;
        while (at < length) {
            int quote = find(bytes, at, length);
            end = Math.max(end, endOfLastLine(bytes, at, quote, length));
            at = quote + 1;
            if (quote < length && opensField(bytes, quote)) {
                at = closingQuote(bytes, at, length) + 1;
            }
        }
        return end;
    }

    private int closingQuote(byte[] bytes, int from, int length) {
        int at = find(bytes, from, length);
        while (at < length) {
            boolean escaped = dialect.isEscaped(bytes, at, length);
            if (!escaped && (at + 1 == length || bytes[at + 1] != '"')) {
                break;
            }
            at = find(bytes, at + (escaped ? 1 : 2), length);
        }
        return at;
    }

    private boolean opensField(byte[] bytes, int quote) {
        int before = quote - 1;
        while (before >= 0 && bytes[before] != dialect.separator() && dialect.isPadding(bytes[before])) {
            before--;
        }
        return before < 0 || bytes[before] == dialect.separator() || Fields.isLineEnd(bytes[before]);
    }

    private static int find(byte[] bytes, int from, int length) {
        int at = from;
        while (at < length && bytes[at] != '"') {
            at++;
        }
        return at;
    }
}
