package org.missive.regression.internal.file;

import org.jspecify.annotations.Nullable;
import org.missive.core.internal.likelihood.ParameterProfile;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.posterior.StreamRecord;

/** The "stream" member of the model file. */
final class StreamJson {
    private StreamJson() {}

    static @Nullable JsonObject write(@Nullable StreamRecord stream) {
        return stream == null
                ? null
                : new JsonObject()
                        .put("integrated", stream.integrated())
                        .put("weight", stream.weight())
                        .put("logJacobian", stream.logJacobian())
                        .put("familyMessages", stream.familyMessages())
                        .put("shapeProfile", stream.shapeProfile().length == 0 ? null : stream.shapeProfile())
                        .put("notes", stream.notes())
                        .put("beyond", stream.tally().beyond())
                        .put("setAside", stream.tally().setAside())
                        .put("newGroups", stream.tally().newGroups())
                        .put("inputRows", stream.mark().rows())
                        .put("wellFormedRows", stream.mark().wellFormed())
                        .put("inputDigest", Long.toString(stream.mark().digest()))
                        .put("setAsideBytes", stream.mark().setAsideBytes());
    }

    static @Nullable StreamRecord read(JsonObject file) {
        if (!file.has("stream")) {
            return null;
        }
        JsonObject json = file.object("stream");
        double[] profile = json.has("shapeProfile") ? json.numbers("shapeProfile") : new double[0];
        if (profile.length != 0
                && 2 * profile.length != ParameterProfile.POINTS * json.numbers("familyMessages").length) {
            throw new IllegalArgumentException("the shape's profile does not fit its grid");
        }
        return new StreamRecord(
                json.truth("integrated"),
                json.number("weight"),
                json.number("logJacobian"),
                json.numbers("familyMessages"),
                profile,
                json.texts("notes"),
                new StreamRecord.Tally(json.whole("beyond"), json.whole("setAside"), json.whole("newGroups")),
                new StreamRecord.Mark(
                        json.whole("inputRows"),
                        json.whole("wellFormedRows"),
                        Long.parseLong(json.text("inputDigest")),
                        json.whole("setAsideBytes")));
    }
}
