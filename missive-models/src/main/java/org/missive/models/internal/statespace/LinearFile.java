package org.missive.models.internal.statespace;

import java.util.List;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.internal.series.Journal;
import org.missive.models.internal.series.StateFile;

/** A state space's filter as JSON: its matrices, its priors, its estimates, its belief and its journal. */
final class LinearFile {
    private LinearFile() {}

    static void write(JsonObject json, LinearModel prior, LinearModel held, StateBelief belief, Journal journal) {
        json.put("transition", rows(held.transition()))
                .put("observation", rows(held.observation()))
                .put("meanField", prior.method().meanField())
                .put("priors", parameters(prior))
                .put("estimates", parameters(held))
                .put("belief", belief(belief));
        journal.write(json);
    }

    static LinearFilter filter(JsonObject json) {
        LinearModel bare = LinearModel.of(matrix(json, "transition"), matrix(json, "observation"));
        LinearModel prior = parameters(json.object("priors"), bare)
                .withMethod(new LinearModel.Method(
                        /* learnsStart= */ false, /* learnsTransition= */ false, null, json.truth("meanField")));
        LinearModel held = parameters(json.object("estimates"), bare);
        StateFile.require(held.knowsNoises());
        return new LinearFilter(
                prior, held, belief(json.object("belief"), bare.states()), Journal.read(json, bare.series()));
    }

    private static JsonObject parameters(LinearModel model) {
        StateBelief start = model.start();
        return new JsonObject()
                .put("stateNoise", noise(model.stateNoise()))
                .put("observationNoise", noise(model.observationNoise()))
                .put("start", start == null ? null : belief(start));
    }

    private static LinearModel parameters(JsonObject json, LinearModel bare) {
        return bare.withNoises(noise(json, "stateNoise", bare.states()), noise(json, "observationNoise", bare.series()))
                .withStart(json.has("start") ? belief(json.object("start"), bare.states()) : null);
    }

    private static @Nullable JsonObject noise(@Nullable Noise noise) {
        return noise == null
                ? null
                : new JsonObject()
                        .put("degreesOfFreedom", noise.known() ? null : noise.degreesOfFreedom())
                        .put("scale", rows(noise.scale()));
    }

    private static @Nullable Noise noise(JsonObject owner, String name, int order) {
        if (!owner.has(name)) {
            return null;
        }
        JsonObject json = owner.object(name);
        return new Noise(
                json.has("degreesOfFreedom") ? json.number("degreesOfFreedom") : Double.POSITIVE_INFINITY,
                Dense.checked(name, matrix(json, "scale"), order, order));
    }

    private static JsonObject belief(StateBelief belief) {
        return new JsonObject().put("mean", belief.mean().toArray()).put("covariance", rows(belief.covariance()));
    }

    /** A covariance that rounding has left singular is still the filter's own, so only its shape is checked. */
    private static StateBelief belief(JsonObject json, int states) {
        return new StateBelief(
                new ArrayRealVector(StateFile.numbers(json, "mean", states)),
                Dense.checked("covariance", matrix(json, "covariance"), states, states));
    }

    private static List<double[]> rows(RealMatrix matrix) {
        return List.of(matrix.getData());
    }

    private static double[][] matrix(JsonObject json, String name) {
        return json.rows(name).toArray(double[][]::new);
    }
}
