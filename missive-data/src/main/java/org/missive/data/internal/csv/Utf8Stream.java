package org.missive.data.internal.csv;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Text in any encoding, as the bytes of UTF-8. */
final class Utf8Stream extends InputStream {
    private final Reader reader;
    private final char[] letters = new char[1 << 14];
    private ByteArrayInputStream ready = new ByteArrayInputStream(new byte[0]);

    private Utf8Stream(InputStream stream, Charset encoding) {
        reader = new InputStreamReader(stream, encoding.newDecoder());
    }

    /** Drops a byte-order mark and converts what it, or the caller, says is not UTF-8. Other bytes pass unchanged. */
    static InputStream of(InputStream stream, Optional<Charset> given) throws IOException {
        PushbackInputStream peeking = new PushbackInputStream(stream, 4);
        byte[] bytes = peeking.readNBytes(4);
        String start = new String(bytes, StandardCharsets.ISO_8859_1);
        if (start.startsWith("\u00EF\u00BB\u00BF")) {
            peeking.unread(bytes, 3, bytes.length - 3);
            return peeking;
        }
        peeking.unread(bytes);
        Charset encoding = given.orElse(null);
        if (start.equals("\u00FF\u00FE\0\0") || start.equals("\0\0\u00FE\u00FF")) {
            encoding = Charset.forName("UTF-32");
        } else if (start.startsWith("\u00FF\u00FE") || start.startsWith("\u00FE\u00FF")) {
            encoding = StandardCharsets.UTF_16;
        } else if (encoding == null
                && bytes.length == 4
                && (bytes[0] == 0) != (bytes[1] == 0)
                && (bytes[0] == 0) == (bytes[2] == 0)
                && (bytes[1] == 0) == (bytes[3] == 0)) {
            encoding = bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return encoding == null ? peeking : new Utf8Stream(peeking, encoding);
    }

    @Override
    public int read() throws IOException {
        return refill() ? ready.read() : -1;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        return length == 0 ? 0 : refill() ? ready.read(bytes, from, length) : -1;
    }

    @Override
    public int available() throws IOException {
        return ready.available() > 0 ? ready.available() : reader.ready() ? 1 : 0;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private boolean refill() throws IOException {
        if (ready.available() == 0) {
            int count = reader.read(letters, 0, letters.length - 1);
            if (count < 0) {
                return false;
            }
            if (Character.isHighSurrogate(letters[count - 1])) {
                count += Math.max(0, reader.read(letters, count, 1));
            }
            ready = new ByteArrayInputStream(new String(letters, 0, count).getBytes(StandardCharsets.UTF_8));
        }
        return true;
    }
}
