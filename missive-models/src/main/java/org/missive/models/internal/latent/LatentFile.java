package org.missive.models.internal.latent;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.function.Function;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.data.internal.AtomicFile;
import org.missive.data.internal.Source;
import org.missive.data.internal.json.Checksum;
import org.missive.data.internal.json.Json;
import org.missive.data.internal.json.JsonObject;

/** The saved form of a latent-variable model: one JSON object with a format, a version and a checksum. */
public final class LatentFile {
    private static final String FORMAT = "missive-latent";
    private static final long VERSION = 1;

    private LatentFile() {}

    public static void write(JsonObject model, Path file) {
        JsonObject json =
                new JsonObject().put("format", FORMAT).put("version", VERSION).put("model", model);
        json.put("checksum", Checksum.of(json));
        AtomicFile.write(file, stream -> Json.write(json, stream));
    }

    public static <T> T read(Path file, Function<JsonObject, T> build) {
        Source source = Source.of(file);
        JsonObject json;
        try (InputStream stream = source.opener().open()) {
            json = Json.read(stream);
        } catch (JsonProcessingException broken) {
            throw new BadInputException(
                    source.name(), "this is not a whole saved model; save it again with --out", broken);
        } catch (IOException failed) {
            throw Source.unreadable(source.name(), failed);
        }
        if (json == null || !FORMAT.equals(json.members().get("format"))) {
            throw new BadInputException(
                    source.name(), "this was not saved by mixture, pca, ica or hmm; name a file that was");
        }
        if (json.members().get("version") instanceof Long version && version > VERSION) {
            throw new BadInputException(
                    source.name(),
                    "it has format version " + version + " and this release reads up to " + VERSION
                            + "; upgrade Missive");
        }
        Object recorded = json.members().remove("checksum");
        try {
            if (!Checksum.of(json).equals(recorded)) {
                throw new IllegalArgumentException("its checksum does not match");
            }
            return build.apply(json.object("model"));
        } catch (IllegalArgumentException | IndexOutOfBoundsException | NotPositiveDefiniteException damaged) {
            throw new BadInputException(
                    source.name(),
                    "the file is damaged (" + damaged.getMessage() + "); restore it or fit again",
                    damaged);
        }
    }
}
