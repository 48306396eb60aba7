package org.missive.data.internal.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.missive.core.BadInputException;
import org.missive.data.internal.AtomicFile;
import org.missive.data.internal.Source;

/**
 * A kind of file that Missive saves: one JSON object with the format's name, its version and a checksum.
 *
 * @param version the version written. A change of meaning needs a new one, a migration and a fixture in the tests
 * @param noun what messages call such a file
 * @param remake how a lost file is made again
 * @param foreign the cause and remedy for a file of another kind, given the format that it names, if any
 */
public record SavedFormat(String name, int version, String noun, String remake, Function<String, String> foreign) {
    /** The whole object, given a way to add its own members. */
    public JsonObject seal(Consumer<JsonObject> members) {
        JsonObject json = new JsonObject().put("format", name).put("version", version);
        members.accept(json);
        return json.put("checksum", Checksum.of(json));
    }

    /** Writes the file in one step, or not at all. */
    public void write(Path file, Consumer<JsonObject> members) {
        JsonObject json = seal(members);
        AtomicFile.write(file, stream -> Json.write(json, stream));
    }

    /** Opens a file and builds something from it. Any failure to do so shows that its members do not agree. */
    public <T> T read(Source source, Function<JsonObject, T> build) {
        JsonObject json = parse(source);
        if (json.members().get("version") instanceof Long found && found > version) {
            throw new BadInputException(
                    source.name(),
                    "it has format version " + found + " and this release reads up to " + version
                            + "; upgrade Missive");
        }
        try {
            Object recorded = json.members().remove("checksum");
            if (!Checksum.of(json).equals(recorded)) {
                throw new IllegalArgumentException("its checksum does not match");
            }
            return build.apply(json);
        } catch (CancellationException e) {
            throw e;
        } catch (IllegalArgumentException | BadInputException e) {
            throw damaged(source.name(), String.valueOf(e.getMessage()), e);
        } catch (RuntimeException e) {
            throw damaged(source.name(), "its members do not agree", e);
        }
    }

    private JsonObject parse(Source source) {
        JsonObject json;
        try (InputStream stream = source.opener().open()) {
            json = Json.read(stream);
        } catch (JsonProcessingException e) {
            // What fails on its first line is most likely no JSON at all.
            if (e.getLocation() == null || e.getLocation().getLineNr() > 1) {
                String line = e.getLocation() == null
                        ? ""
                        : ", line " + e.getLocation().getLineNr();
                throw damaged(source.name() + line, "it is cut short or is not valid JSON", e);
            }
            json = null;
        } catch (IOException e) {
            throw Source.unreadable(source.name(), e);
        }
        String found = json != null && json.members().get("format") instanceof String format ? format : "";
        if (json == null || !found.equals(name)) {
            throw new BadInputException(source.name(), foreign.apply(found));
        }
        return json;
    }

    private BadInputException damaged(String place, String how, Exception cause) {
        return new BadInputException(
                place, "the " + noun + " is damaged (" + how + "); restore a copy, or " + remake, cause);
    }
}
