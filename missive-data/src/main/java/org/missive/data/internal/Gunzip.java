package org.missive.data.internal;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.zip.GZIPInputStream;

/** Decompresses gzip, within the limits. */
public final class Gunzip extends GZIPInputStream {
    private static final int BUFFER = 1 << 16;

    private final String name;
    private final Counted packed;
    private long expanded;

    private Gunzip(String name, Counted packed) throws IOException {
        super(packed, BUFFER);
        this.name = name;
        this.packed = packed;
    }

    /** The stream's bytes, decompressed if they are gzip. */
    public static InputStream ifPacked(String name, InputStream stream) throws IOException {
        PushbackInputStream peeking = new PushbackInputStream(stream, 2);
        byte[] start = peeking.readNBytes(2);
        peeking.unread(start);
        boolean packed = start.length == 2 && start[0] == 0x1F && start[1] == (byte) 0x8B;
        return packed ? new Gunzip(name, new Counted(peeking)) : peeking;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        int read = super.read(bytes, from, length);
        expanded += Math.max(read, 0);
        Limits.checkExpansion(name, packed.count, expanded);
        return read;
    }

    private static final class Counted extends FilterInputStream {
        private long count;

        Counted(InputStream stream) {
            super(stream);
        }

        @Override
        public int read(byte[] bytes, int from, int length) throws IOException {
            int read = super.read(bytes, from, length);
            count += Math.max(read, 0);
            return read;
        }

        /** Gzip looks for a further member only if bytes are said to be ready, which in a slow pipe they are not. */
        @Override
        public int available() {
            return 1;
        }
    }
}
