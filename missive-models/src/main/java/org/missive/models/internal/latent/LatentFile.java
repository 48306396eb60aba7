package org.missive.models.internal.latent;

import java.nio.file.Path;
import java.util.function.Function;
import org.missive.data.internal.Source;
import org.missive.data.internal.json.JsonObject;
import org.missive.data.internal.json.SavedFormat;

/** The saved form of a latent-variable model. */
public final class LatentFile {
    private static final SavedFormat FORMAT = new SavedFormat(
            "missive-latent",
            1,
            "file",
            "fit again",
            other -> "this was not saved by mixture, pca, ica or hmm; name a file that was");

    private LatentFile() {}

    public static void write(JsonObject model, Path file) {
        FORMAT.write(file, json -> json.put("model", model));
    }

    public static <T> T read(Path file, Function<JsonObject, T> build) {
        return FORMAT.read(Source.of(file), json -> build.apply(json.object("model")));
    }
}
