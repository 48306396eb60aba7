package org.missive.regression.internal.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.PointCloud;
import org.missive.core.internal.integration.SkewTransform;
import org.missive.core.internal.likelihood.RowSums;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.node.ScalarNode;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.posterior.FitDiagnostics;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.MixturePosterior;
import org.missive.regression.internal.prior.ModelPriors;

/**
 * The "posterior" member of the model file. It holds the rows' sums and the hyperparameters' beliefs; each Gaussian
 * is rebuilt from those by one update of the coefficient node.
 */
final class PosteriorJson {
    private PosteriorJson() {}

    static JsonObject write(Fitted fitted) {
        BlockPattern pattern = fitted.nodes().coefficients().pattern();
        List<RowTotals> totals = new ArrayList<>();
        List<JsonObject> components = new ArrayList<>();
        for (Component component : fitted.posterior().solved()) {
            // Records compare arrays by identity, so components that share their sums write them once.
            if (!totals.contains(component.totals())) {
                totals.add(component.totals());
            }
            List<JsonObject> beliefs = fitted.nodes().hyperparameters().stream()
                    .map(node -> write(component.beliefs().get(node)))
                    .toList();
            components.add(new JsonObject()
                    .put("weight", component.weight())
                    .put("sums", totals.indexOf(component.totals()))
                    .put("hyperparameters", beliefs)
                    .put("priorSites", PriorSitesJson.write(fitted.nodes(), component.beliefs())));
        }
        JsonObject json = new JsonObject()
                .put("components", components)
                .put(
                        "integrated",
                        fitted.posterior().hyperparameters() instanceof PointCloud cloud ? write(cloud) : null)
                .put(
                        "pattern",
                        new JsonObject()
                                .pack("neighbourStarts", pattern.neighbourStarts())
                                .pack("neighbours", pattern.neighbours()))
                .put("sums", totals.stream().map(PosteriorJson::write).toList());
        return ExplicitMixtureJson.write(fitted.posterior(), json);
    }

    static Fitted read(JsonObject json, RegressionModel model, ModelPriors priors, FitDiagnostics account) {
        BlockPattern pattern = new BlockPattern(
                model.layout().blockStarts(),
                json.object("pattern").unpackIndices("neighbourStarts"),
                json.object("pattern").unpackIndices("neighbours"),
                model.layout().transform().localSize());
        Nodes nodes = Nodes.of(model, pattern, priors);
        List<RowTotals> totals = json.objects("sums", sums -> totals(sums, pattern));
        List<Component> components = json.objects("components", component -> {
            State beliefs = new State();
            List<JsonObject> given = component.objects("hyperparameters", Function.identity());
            for (int k = 0; k < nodes.hyperparameters().size(); k++) {
                restore(nodes.hyperparameters().get(k), given.get(k), beliefs);
            }
            PriorSitesJson.restore(component, nodes, beliefs);
            RowTotals own = totals.get(component.index("sums"));
            Graphs.of(nodes, priors, own.fragments(nodes, model)).update(nodes.coefficients(), beliefs);
            return new Component(component.number("weight"), beliefs, own);
        });
        Hyperposterior hyperparameters = json.has("integrated")
                ? cloud(json.object("integrated"), nodes, components.size())
                : ExplicitMixtureJson.hyperparameters(json, nodes);
        return new Fitted(
                model,
                nodes,
                priors,
                MixturePosterior.of(
                        nodes, components, hyperparameters, ExplicitMixtureJson.explicit(json, nodes.coefficients())),
                account);
    }

    private static JsonObject write(PointCloud cloud) {
        return new JsonObject()
                .put("centre", cloud.transform().centre())
                .pack("axes", cloud.transform().axes())
                .put("quantiles", cloud.transform().quantiles())
                .put("bandwidths", cloud.bandwidths())
                .pack("scores", cloud.scores())
                .pack("cumulativeWeights", cloud.cumulative())
                .pack("components", cloud.components());
    }

    private static PointCloud cloud(JsonObject json, Nodes nodes, int components) {
        PointCloud cloud = new PointCloud(
                new SkewTransform(json.numbers("centre"), json.unpackNumbers("axes"), json.rows("quantiles")),
                json.unpackNumbers("scores"),
                json.unpackNumbers("cumulativeWeights"),
                json.unpackIndices("components"),
                json.numbers("bandwidths"));
        if (cloud.bandwidths().length != nodes.coordinates().dimension()
                || Arrays.stream(cloud.components()).anyMatch(k -> k < 0 || k >= components)) {
            throw new IllegalArgumentException("the integration points do not fit the model");
        }
        return cloud;
    }

    private static JsonObject write(Belief belief) {
        if (belief instanceof CovarianceBelief covariance) {
            return new JsonObject()
                    .put("degreesOfFreedom", covariance.isPoint() ? null : covariance.degreesOfFreedom())
                    .put("factor", covariance.centre().lower());
        }
        ScalarBelief scalar = (ScalarBelief) belief;
        return new JsonObject().put("mean", scalar.mean()).put("sd", scalar.sd());
    }

    private static void restore(Hyperparameter<?, ?> node, JsonObject json, State beliefs) {
        if (node instanceof CovarianceNode covariance) {
            double degrees = json.has("degreesOfFreedom") ? json.number("degreesOfFreedom") : Double.POSITIVE_INFINITY;
            double[] factor = json.numbers("factor");
            if (!(degrees > Math.sqrt(factor.length) - 1)
                    || !Arrays.stream(factor).allMatch(Double::isFinite)) {
                throw new IllegalArgumentException("a covariance is not valid");
            }
            beliefs.set(covariance, new CovarianceBelief(degrees, Cholesky.fromLower(factor)));
        } else {
            beliefs.set((ScalarNode) node, new ScalarBelief(json.number("mean"), json.number("sd")));
        }
    }

    private static JsonObject write(RowTotals totals) {
        QuadraticForm sums = totals.sums();
        return new JsonObject()
                .put("rows", totals.rows())
                .put(
                        "squares",
                        totals.squares().entrySet().stream()
                                .map(own -> new JsonObject()
                                        .put("response", own.getKey())
                                        .put("constant", own.getValue().constant())
                                        .put("count", own.getValue().count())
                                        .put("logWeights", own.getValue().logWeights()))
                                .toList())
                .put("constant", sums.constant())
                .pack("shift", sums.shift())
                .pack("panels", sums.precision().panels())
                .pack("root", sums.precision().packedRoot());
    }

    private static RowTotals totals(JsonObject json, BlockPattern pattern) {
        BlockMatrix precision = BlockMatrix.unpack(pattern, json.unpackNumbers("panels"), json.unpackNumbers("root"));
        Map<Integer, RowSums.Squares> squares = new TreeMap<>();
        for (JsonObject own : json.objects("squares", Function.identity())) {
            squares.put(
                    own.index("response"),
                    new RowSums.Squares(own.number("constant"), own.number("count"), own.number("logWeights")));
        }
        return new RowTotals(
                new QuadraticForm(precision, json.unpackNumbers("shift"), json.number("constant")),
                json.whole("rows"),
                squares);
    }
}
