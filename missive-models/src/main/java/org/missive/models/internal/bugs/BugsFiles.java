package org.missive.models.internal.bugs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.missive.data.internal.Source;
import org.missive.models.internal.program.NumberArray;

/** Reads the text of a model, and its data in either format. */
public final class BugsFiles {
    private BugsFiles() {}

    /** Reads UTF-8, or UTF-16 if it starts with a byte-order mark. */
    public static String text(Source source) {
        byte[] bytes;
        try (InputStream stream = source.opener().open()) {
            bytes = stream.readAllBytes();
        } catch (IOException failed) {
            throw Source.unreadable(source.name(), failed);
        }
        boolean wide = bytes.length > 1 && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1));
        return new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    }

    /** Parses JSON if the text starts with a brace or a bracket, and otherwise an R dump. */
    public static Map<String, NumberArray> data(String source, String text) {
        String bare = text.startsWith("\uFEFF") ? text.substring(1) : text;
        String start = bare.stripLeading();
        return start.startsWith("{") || start.startsWith("[") ? JsonData.read(source, bare) : RDump.read(source, bare);
    }
}
