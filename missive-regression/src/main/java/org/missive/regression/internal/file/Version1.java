package org.missive.regression.internal.file;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.missive.data.internal.json.JsonObject;

/** Brings the members of a model file of version 1 to the form of version 2. */
final class Version1 {
    private Version1() {}

    static void migrate(JsonObject file) {
        JsonObject old = file.object("model");
        List<JsonObject> parts = old.has("parts") ? old.objects("parts", Function.identity()) : List.of(old);
        JsonObject first = parts.get(0).object("response");
        file.put(
                "model",
                new JsonObject()
                        .put("formula", old.text("formula"))
                        .put("columns", parts.get(0).object("columns"))
                        .put("responses", responses(parts)));
        JsonObject stream = file.has("stream") ? file.object("stream") : null;
        if (stream != null) {
            stream.put("logJacobian", -stream.number("weight") * Math.log(first.number("scale")));
        }
        // Only a model of one plain formula kept its Gaussian rows' own sums; any other kept their messages.
        boolean conjugate = !old.has("parts") && first.text("family").equals("gaussian");
        for (JsonObject sums : file.object("posterior").objects("sums", Function.identity())) {
            JsonObject squares = new JsonObject()
                    .put("response", 0L)
                    .put("constant", sums.number("constant"))
                    .put("count", stream == null ? sums.number("rows") : stream.number("weight"))
                    .put("logWeights", sums.number("logWeights"));
            sums.put("squares", conjugate ? List.of(squares) : List.of());
        }
    }

    /** Each formula was a part with a response of its own, and that of sigma followed its mean's. */
    private static List<JsonObject> responses(List<JsonObject> parts) {
        List<JsonObject> responses = new ArrayList<>();
        List<JsonObject> predictors = new ArrayList<>();
        for (JsonObject formula : parts) {
            JsonObject response = formula.object("response");
            JsonObject part = formula.has("part")
                    ? formula.object("part")
                    : new JsonObject()
                            .put("name", response.object("value").text("label"))
                            .put("role", "response")
                            .put("serialOrder", 0L)
                            .put("shares", List.of());
            String role = part.text("role");
            if (role.equals("noise")) {
                formula.put("parameter", "sigma");
            } else {
                predictors = new ArrayList<>();
                responses.add(response.put("name", part.text("name"))
                        .put("role", role.equals("noisy-response") ? "response" : role)
                        .put("serialOrder", part.whole("serialOrder")));
            }
            predictors.add(formula.put("shares", part.objects("shares", Function.identity())));
            responses.get(responses.size() - 1).put("predictors", predictors);
        }
        return responses;
    }
}
