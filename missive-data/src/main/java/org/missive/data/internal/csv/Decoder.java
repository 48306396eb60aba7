package org.missive.data.internal.csv;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns a cell's bytes into text. They are UTF-8 or, failing that, Windows-1252 if they look like a Western word.
 * Deciding byte by byte costs a clean file nothing, and reads a file that was pasted together from both.
 */
final class Decoder {
    /** Western words have accented letters one or two at a time; other scripts have long runs of such bytes. */
    private static final int LONGEST_WESTERN_RUN = 2;

    private static final String PADDING = "\u00A0\u2007\u202F\u3000\u200B\uFEFF";

    private volatile boolean guessed;

    /** The text, with accents composed and exotic padding removed, or null if its encoding is not known. */
    @Nullable
    String decode(byte[] bytes, int start, int end) {
        String text = new String(bytes, start, end - start, StandardCharsets.UTF_8);
        if (text.indexOf('\uFFFD') >= 0) {
            text = mixed(bytes, start, end);
        } else if (text.length() == end - start) {
            return text;
        }
        return text == null ? null : Normalizer.normalize(unpadded(text), Normalizer.Form.NFC);
    }

    /** A warning if any cell was read by a guess. */
    List<String> notes() {
        return guessed
                ? List.of("some text is not UTF-8 and was read as Windows-1252; if names look wrong, give --encoding")
                : List.of();
    }

    private static String unpadded(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && PADDING.indexOf(text.charAt(from)) >= 0) {
            from++;
        }
        while (to > from && PADDING.indexOf(text.charAt(to - 1)) >= 0) {
            to--;
        }
        return text.substring(from, to);
    }

    /** Reads as Windows-1252 each byte that is no part of UTF-8, or returns null if the result is not plausible. */
    private @Nullable String mixed(byte[] bytes, int start, int end) {
        ByteBuffer in = ByteBuffer.wrap(bytes, start, end - start);
        CharBuffer out = CharBuffer.allocate(end - start);
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        for (boolean stray = utf8.decode(in, out, true).isError();
                stray;
                stray = utf8.decode(in, out, true).isError()) {
            String letter = new String(new byte[] {in.get()}, Charset.forName("windows-1252"));
            if (letter.equals("\uFFFD") || runAround(bytes, in.position() - 1, start, end) > LONGEST_WESTERN_RUN) {
                return null;
            }
            out.put(letter);
            guessed = true;
        }
        return out.flip().toString();
    }

    /** The length of the run of bytes beyond ASCII in which one lies. */
    private static int runAround(byte[] bytes, int at, int start, int end) {
        int from = at;
        int to = at;
        while (from > start && bytes[from - 1] < 0) {
            from--;
        }
        while (to < end && bytes[to] < 0) {
            to++;
        }
        return to - from;
    }
}
