package org.missive.regression.internal.training;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.Response;

/**
 * One response's rows, encoded.
 *
 * @param places where each stands among all the model's rows; null if they are all of them
 * @param strips those of all its predictors
 */
public record ResponseRows(
        Response response, Frame frame, int @Nullable [] places, List<Strip> strips, Response.Data data) {
    /**
     * Encodes a frame of the response's own rows.
     *
     * @param groups for each grouping, each row's group
     */
    public static ResponseRows of(Response response, Frame frame, int @Nullable [] places, List<int[]> groups) {
        return new ResponseRows(response, frame, places, response.strips(frame, groups), response.read(frame));
    }

    public int count() {
        return frame.rows();
    }

    /** The number of observations that the rows stand for. */
    public double weight() {
        return response.count(responses());
    }

    public Responses responses() {
        return data.responses();
    }

    /** Where one of these rows stands among all. */
    public int place(int row) {
        return places == null ? row : places[row];
    }

    /** The design on a pattern that has room for it. */
    public Design design(BlockPattern pattern) {
        return new Design(count(), strips, pattern);
    }
}
