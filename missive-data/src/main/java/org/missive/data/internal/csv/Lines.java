package org.missive.data.internal.csv;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Limits;

/** The lines of a stream that may pause, each returned as soon as it is complete. */
final class Lines {
    /** Whether a read waits for more input. */
    enum Input {
        AWAITED,
        AT_HAND
    }

    private final InputStream stream;
    private final Deque<Line> complete = new ArrayDeque<>();
    private final ByteArrayOutputStream partial = new ByteArrayOutputStream();
    private final byte[] buffer = new byte[1 << 16];
    private long count;
    private boolean afterReturn;
    private boolean ended;

    /**
     * A line, or several that a quoted field joins.
     *
     * @param bytes with a line feed at the end; cut short just past the limit
     */
    record Line(long number, byte[] bytes) {
        boolean isTooLong() {
            return bytes.length > Limits.MOST_LINE_BYTES;
        }

        String text() {
            return new String(bytes, 0, isTooLong() ? 1000 : bytes.length - 1, StandardCharsets.UTF_8);
        }

        Line joined(Line next) {
            byte[] both = Arrays.copyOf(bytes, bytes.length + next.bytes.length);
            System.arraycopy(next.bytes, 0, both, bytes.length, next.bytes.length);
            return new Line(number, both);
        }
    }

    Lines(InputStream stream) {
        this.stream = stream;
    }

    /** The next line. It is null at the end of the stream or, if not waiting, when none has arrived. */
    @Nullable
    Line next(Input input) throws IOException {
        while (complete.isEmpty() && !ended && (input == Input.AWAITED || stream.available() > 0)) {
            Workers.checkInterrupted();
            receive(stream.read(buffer));
        }
        return complete.poll();
    }

    /** Returns lines to be read again. */
    void putBack(List<Line> lines) {
        for (int k = lines.size() - 1; k >= 0; k--) {
            complete.push(lines.get(k));
        }
    }

    boolean hasEnded() {
        return ended;
    }

    private void receive(int read) {
        int start = 0;
        for (int at = 0; at < read; at++) {
            if (Fields.isLineEnd(buffer[at])) {
                if (buffer[at] == '\r' || !afterReturn) {
                    keep(start, at);
                    endLine();
                }
                start = at + 1;
            }
            afterReturn = buffer[at] == '\r';
        }
        keep(start, Math.max(read, 0));
        ended = read < 0;
        if (ended && partial.size() > 0) {
            endLine();
        }
    }

    private void keep(int from, int to) {
        partial.write(buffer, from, Math.min(to - from, Limits.MOST_LINE_BYTES - partial.size()));
    }

    private void endLine() {
        partial.write('\n');
        complete.add(new Line(++count, partial.toByteArray()));
        partial.reset();
    }
}
