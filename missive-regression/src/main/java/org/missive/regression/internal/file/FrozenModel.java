package org.missive.regression.internal.file;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.missive.data.internal.json.Json;
import org.missive.regression.internal.model.RegressionModel;

/** A model without its posterior, as bytes that go between the processes of one fit. They are never stored. */
public final class FrozenModel {
    private FrozenModel() {}

    public static byte[] write(RegressionModel model) {
        return Json.text(ModelJson.write(model)).getBytes(StandardCharsets.UTF_8);
    }

    public static RegressionModel read(byte[] bytes) {
        try {
            return ModelJson.read(Objects.requireNonNull(Json.read(new ByteArrayInputStream(bytes))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
