package org.missive.models.internal.series;

import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.missive.data.internal.Source;
import org.missive.data.internal.json.JsonObject;
import org.missive.data.internal.json.SavedFormat;

/** The kinds of file in which a filter is saved: JSON with a format, a version and a checksum. */
public enum StateFile {
    /** A tracker's filter. */
    TRACKER("missive-filter", "one series"),
    /** A state space's filter. */
    STATE_SPACE("missive-state-filter", "a state space of several series");

    private final String format;
    private final String subject;

    StateFile(String format, String subject) {
        this.format = format;
        this.subject = subject;
    }

    /** An array of a length that other members have settled. */
    public static double[] numbers(JsonObject json, String name, int count) {
        double[] values = json.numbers(name);
        require(values.length == count);
        return values;
    }

    public static void require(boolean agreed) {
        if (!agreed) {
            throw new IllegalArgumentException("its members do not agree");
        }
    }

    /** Writes an object that is given its members, in one step or not at all. */
    public void write(Path file, Consumer<JsonObject> members) {
        saved().write(file, members);
    }

    public <T> T read(Path file, Function<JsonObject, T> reader) {
        return saved().read(Source.of(file), reader);
    }

    private SavedFormat saved() {
        return new SavedFormat(
                format,
                1,
                "state",
                "filter the series again",
                found -> Stream.of(values())
                        .filter(other -> other.format.equals(found))
                        .map(other ->
                                "it holds the filter of " + other.subject + ", not of " + subject + "; name a new file")
                        .findAny()
                        .orElse("this is not a filter's state; name one that track --state wrote, or a new file"));
    }
}
