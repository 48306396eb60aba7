package org.missive.models.internal.tracking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.dynamics.Factorization;
import org.missive.models.dynamics.VolatilityRule;
import org.missive.models.internal.series.Journal;
import org.missive.models.internal.series.Scale;
import org.missive.models.internal.series.StateFile;
import org.missive.models.internal.volatility.Control;
import org.missive.models.internal.volatility.Transitions;
import org.missive.models.internal.volatility.Volatility;

/** A tracker's filter as JSON: its model, its scale, its beliefs and its journal. */
final class FilterFile {
    private FilterFile() {}

    static void write(JsonObject json, Scheme scheme, FilterState beliefs, Journal journal) {
        Scale scale = scheme.scale();
        json.put("model", model(scheme.settings()))
                .put("scale", new double[] {scale.centre(), scale.step(), scale.spread()})
                .put("beliefs", beliefs(beliefs));
        journal.write(json);
    }

    static RunningFilter filter(JsonObject json) {
        double[] scale = StateFile.numbers(json, "scale", 3);
        Scheme scheme = new Scheme(settings(json.object("model")), new Scale(scale[0], scale[1], scale[2]));
        return new RunningFilter(
                scheme, beliefs(json.object("beliefs"), FilterState.of(scheme)), Journal.read(json, 1));
    }

    private static JsonObject model(TrackerSettings settings) {
        JsonObject priors = new JsonObject();
        settings.priors().forEach((name, prior) -> priors.put(name, new double[] {prior.mean(), prior.sd()}));
        return new JsonObject()
                .put("orders", settings.shape().orders())
                .put("regimes", settings.shape().regimes())
                .put("hard", settings.method().hard())
                .put("binary", settings.shape().binary())
                .put("iterations", settings.method().iterations())
                .put("rule", Spelling.of(settings.method().rule()))
                .put("factorization", Spelling.of(settings.method().factorization()))
                .put("priors", priors);
    }

    private static TrackerSettings settings(JsonObject json) {
        Map<String, ScalarBelief> priors = new HashMap<>();
        for (String name : json.object("priors").members().keySet()) {
            double[] prior = StateFile.numbers(json.object("priors"), name, 2);
            priors.put(name, new ScalarBelief(prior[0], prior[1]));
        }
        return new TrackerSettings(
                new TrackerSettings.Shape(
                        Arrays.stream(json.indices("orders")).boxed().toList(),
                        Arrays.stream(json.indices("regimes")).boxed().toList(),
                        json.truth("binary")),
                new TrackerSettings.Method(
                        Spelling.parse(Factorization.class, json.text("factorization"), "factorization"),
                        Spelling.parse(VolatilityRule.class, json.text("rule"), "rule"),
                        json.index("iterations"),
                        json.truth("hard")),
                priors);
    }

    private static JsonObject beliefs(FilterState beliefs) {
        List<JsonObject> layers = beliefs.layers().stream()
                .map(layer -> volatility(layer.volatility())
                        .put("means", layer.lags().means())
                        .put("covariance", layer.lags().covariance())
                        .put("coefficients", layer.lags().coefficients())
                        .put("coefficientCovariance", layer.lags().uncertainty()))
                .toList();
        Volatility noise = beliefs.noise();
        return new JsonObject().put("layers", layers).put("noise", noise == null ? null : volatility(noise));
    }

    /** Reads beliefs of the same shape as the priors. */
    private static FilterState beliefs(JsonObject json, FilterState priors) {
        List<JsonObject> saved = json.objects("layers", layer -> layer);
        StateFile.require(saved.size() == priors.layers().size());
        List<FilterState.Layer> layers = new ArrayList<>();
        for (FilterState.Layer prior : priors.layers()) {
            JsonObject layer = saved.get(layers.size());
            Lags shape = prior.lags();
            Lags lags = new Lags(
                    StateFile.numbers(layer, "means", shape.means().length),
                    StateFile.numbers(layer, "covariance", shape.covariance().length),
                    StateFile.numbers(layer, "coefficients", shape.coefficients().length),
                    StateFile.numbers(layer, "coefficientCovariance", shape.uncertainty().length));
            layers.add(new FilterState.Layer(lags, volatility(layer, prior.volatility())));
        }
        Volatility noise = priors.noise();
        return new FilterState(layers, noise == null ? null : volatility(json.object("noise"), noise));
    }

    private static JsonObject volatility(Volatility volatility) {
        double[] controls = Stream.of(volatility.controls())
                .flatMap(control -> Stream.of(control.coupling(), control.offset()))
                .flatMapToDouble(belief -> DoubleStream.of(belief.mean(), belief.sd()))
                .toArray();
        return new JsonObject()
                .put("controls", controls)
                .put("regimes", volatility.shares())
                .put("moves", volatility.transitions().counts());
    }

    private static Volatility volatility(JsonObject json, Volatility prior) {
        int count = prior.regimes();
        double[] flat = StateFile.numbers(json, "controls", 4 * count);
        Control[] controls = new Control[count];
        Arrays.setAll(
                controls,
                k -> new Control(
                        new ScalarBelief(flat[4 * k], flat[4 * k + 1]),
                        new ScalarBelief(flat[4 * k + 2], flat[4 * k + 3])));
        return new Volatility(
                controls,
                prior.floor(),
                StateFile.numbers(json, "regimes", count),
                new Transitions(StateFile.numbers(json, "moves", count * count)));
    }
}
