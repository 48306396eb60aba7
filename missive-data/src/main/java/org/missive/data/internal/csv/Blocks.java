package org.missive.data.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Cuts a stream into blocks of whole records, so that each can be parsed on any thread. */
final class Blocks {
    static final int SIZE = 1 << 18;

    private final InputStream stream;
    private byte[] carried = new byte[0];
    private int next;
    private boolean ended;

    /** Whole records in bytes[0, length), the last ending in a line feed. */
    static final class Block {
        byte[] bytes = new byte[SIZE];
        int length;
        int index;
    }

    Blocks(InputStream stream) {
        this.stream = stream;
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
            if (filled >= block.bytes.length - 1) {
                block.bytes = Arrays.copyOf(block.bytes, 2 * block.bytes.length);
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

    /** The position after the last line feed outside quotes. A quote counts only at the start of a field. */
    private static int endOfLastRecord(byte[] bytes, int length) {
        int end = 0;
        int at = 0;
        while (at < length) {
            int quote = find(bytes, at, length);
            for (int i = quote - 1; i >= at; i--) {
                if (bytes[i] == '\n') {
                    end = i + 1;
                    break;
                }
            }
            at = quote + 1;
            if (quote < length && opensField(bytes, quote)) {
                at = find(bytes, at, length) + 1;
                while (at < length && bytes[at] == '"') {
                    at = find(bytes, at + 1, length) + 1;
                }
            }
        }
        return end;
    }

    private static boolean opensField(byte[] bytes, int quote) {
        int before = quote - 1;
        while (before >= 0 && bytes[before] == ' ') {
            before--;
        }
        return before < 0 || bytes[before] == ',' || bytes[before] == '\n';
    }

    private static int find(byte[] bytes, int from, int length) {
        int at = from;
        while (at < length && bytes[at] != '"') {
            at++;
        }
        return at;
    }
}
