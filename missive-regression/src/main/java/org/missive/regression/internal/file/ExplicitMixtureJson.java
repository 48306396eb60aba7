package org.missive.regression.internal.file;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Information;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.posterior.ExplicitCoefficientMixture;
import org.missive.regression.internal.posterior.MixturePosterior;

/** The members of "posterior" that only some methods write: "wald", "chains" and "placement". */
final class ExplicitMixtureJson {
    private ExplicitMixtureJson() {}

    static JsonObject write(MixturePosterior posterior, JsonObject json) {
        if (posterior.hyperparameters() instanceof Hyperposterior.Wald wald) {
            json.put("wald", new JsonObject().put("estimate", wald.estimate()).put("covariance", wald.covariance()));
        }
        if (posterior.hyperparameters() instanceof Hyperposterior.Chains chains) {
            json.put("chains", new JsonObject().pack("coordinates", joined(chains.points())));
        }
        ExplicitCoefficientMixture explicit = posterior.explicit();
        if (explicit != null) {
            BlockMatrix local = explicit.precision().local().precision();
            json.put(
                    "placement",
                    new JsonObject()
                            .put("count", explicit.centres().size())
                            .pack("centres", joined(explicit.centres()))
                            .pack("panels", local.panels())
                            .pack("root", local.packedRoot())
                            .pack("modelRoot", explicit.precision().root()));
        }
        return json;
    }

    /** The hyperparameters' distribution, or null if neither "wald" nor "chains" gives it. */
    static @Nullable Hyperposterior hyperparameters(JsonObject json, Nodes nodes) {
        int dimension = nodes.coordinates().dimension();
        if (json.has("wald")) {
            return new Hyperposterior.Wald(
                    split(json.object("wald").numbers("estimate"), 1, dimension).get(0),
                    json.object("wald").numbers("covariance"));
        }
        return json.has("chains")
                ? new Hyperposterior.Chains(split(
                        json.object("chains").unpackNumbers("coordinates"),
                        json.object("placement").index("count"),
                        dimension))
                : null;
    }

    static @Nullable ExplicitCoefficientMixture explicit(JsonObject posterior, CoefficientNode node) {
        if (!posterior.has("placement")) {
            return null;
        }
        JsonObject json = posterior.object("placement");
        BlockMatrix local =
                BlockMatrix.unpack(node.pattern(), json.unpackNumbers("panels"), json.unpackNumbers("root"));
        Information precision = new Information(
                node,
                new QuadraticForm(local, new double[node.pattern().columns()], 0),
                json.unpackNumbers("modelRoot"),
                new double[node.transform().modelSize()]);
        return new ExplicitCoefficientMixture(
                precision, split(json.unpackNumbers("centres"), json.index("count"), node.size()));
    }

    private static double[] joined(List<double[]> rows) {
        return rows.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    private static List<double[]> split(double[] values, int count, int width) {
        if (values.length != (long) count * width) {
            throw new IllegalArgumentException("the draws or estimates do not fit the model");
        }
        return IntStream.range(0, count)
                .mapToObj(k -> Arrays.copyOfRange(values, k * width, (k + 1) * width))
                .toList();
    }
}
