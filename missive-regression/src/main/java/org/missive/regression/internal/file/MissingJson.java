package org.missive.regression.internal.file;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.posterior.MissingValue;

/** The "missing" member of the model file: the posterior of each value that mi() inferred. */
final class MissingJson {
    private MissingJson() {}

    static @Nullable List<JsonObject> write(List<MissingValue> values) {
        return values.isEmpty()
                ? null
                : values.stream()
                        .map(value -> new JsonObject()
                                .put("column", value.column())
                                .put("row", value.row())
                                .put("first", value.first())
                                .put("step", value.step())
                                .pack("masses", value.masses()))
                        .toList();
    }

    static List<MissingValue> read(JsonObject file) {
        return !file.has("missing")
                ? List.of()
                : file.objects(
                        "missing",
                        json -> new MissingValue(
                                json.text("column"),
                                json.index("row"),
                                json.number("first"),
                                json.number("step"),
                                json.unpackNumbers("masses")));
    }
}
