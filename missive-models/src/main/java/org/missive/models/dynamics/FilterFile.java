package org.missive.models.dynamics;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.AtomicFile;
import org.missive.data.internal.Source;
import org.missive.data.internal.json.Checksum;
import org.missive.data.internal.json.Json;
import org.missive.data.internal.json.JsonObject;
import org.missive.data.internal.json.JsonText;

/** A filter as JSON: its model, its scale, its beliefs and the first values that it still keeps. */
final class FilterFile {
    private static final String FORMAT = "missive-filter";
    private static final int VERSION = 1;

    private FilterFile() {}

    static void write(Filter filter, Path file) {
        Scale scale = filter.stack.scheme.scale();
        JsonObject json = new JsonObject()
                .put("format", FORMAT)
                .put("version", VERSION)
                .put("model", model(filter.tracker()))
                .put("scale", new double[] {scale.centre(), scale.step(), scale.spread()})
                .put("steps", filter.steps)
                .put("warmup", filter.warmup)
                .put("freeEnergy", filter.freeEnergy)
                .put("sweeps", filter.outcome.sweeps())
                .put("lastChange", filter.outcome instanceof Outcome.NotConverged open ? open.lastChange() : null)
                .put("beliefs", beliefs(filter.stack))
                .pack("history", Arrays.copyOf(filter.history, (int) Math.min(filter.steps, filter.history.length)));
        json.put("checksum", Checksum.of(json));
        AtomicFile.write(file, stream -> Json.write(json, stream));
    }

    static Filter read(Path file) {
        JsonObject json = JsonText.parse(Source.of(file));
        if (!FORMAT.equals(json.members().get("format"))) {
            throw new BadInputException(
                    file.toString(), "this is not a filter's state; name one that track --state wrote, or a new file");
        }
        if (json.members().get("version") instanceof Long version && version > VERSION) {
            throw new BadInputException(
                    file.toString(), "a later release wrote it, in format " + version + "; upgrade Missive");
        }
        try {
            Object recorded = json.members().remove("checksum");
            if (!Checksum.of(json).equals(recorded)) {
                throw new IllegalArgumentException("its checksum does not match");
            }
            return filter(json);
        } catch (IllegalArgumentException | BadInputException e) {
            throw new BadInputException(
                    file.toString(),
                    "the state is damaged (" + e.getMessage() + "); restore a copy, or filter the series again",
                    e);
        }
    }

    static JsonObject beliefs(Stack stack) {
        List<JsonObject> layers = new ArrayList<>();
        for (int i = 0; i < stack.scheme.tracker().layers; i++) {
            Lags lags = stack.layer(i).lags;
            layers.add(volatility(stack.layer(i).volatility)
                    .put("means", lags.means)
                    .put("covariance", lags.covariance)
                    .put("coefficients", lags.coefficients)
                    .put("coefficientCovariance", lags.doubt));
        }
        return new JsonObject()
                .put("layers", layers)
                .put("noise", stack.noise == null ? null : volatility(stack.noise));
    }

    static Stack stack(Scheme scheme, JsonObject json) {
        Iterator<Integer> indices = IntStream.range(0, scheme.tracker().layers).iterator();
        List<Layer> layers = json.objects("layers", layer -> {
            require(indices.hasNext());
            int index = indices.next();
            int order = scheme.tracker().lags(index);
            Lags lags = new Lags(numbers(layer, "means", order), numbers(layer, "covariance", order * order));
            lags.regress(
                    numbers(layer, "coefficients", order),
                    numbers(
                            layer,
                            "coefficientCovariance",
                            index == 0 && scheme.tracker().order > 0 ? order * order : 0));
            return new Layer(lags, volatility(layer, scheme.steps(index)));
        });
        require(!indices.hasNext());
        return new Stack(
                scheme, layers, scheme.tracker().binary ? null : volatility(json.object("noise"), scheme.noise()));
    }

    private static Filter filter(JsonObject json) {
        double[] scale = numbers(json, "scale", 3);
        Scheme scheme = new Scheme(tracker(json.object("model")), new Scale(scale[0], scale[1], scale[2]));
        Outcome outcome = json.has("lastChange")
                ? new Outcome.NotConverged(json.index("sweeps"), json.number("lastChange"))
                : new Outcome.Converged(json.index("sweeps"));
        Filter filter = new Filter(stack(scheme, json.object("beliefs")), json.index("warmup"), outcome);
        filter.steps = json.whole("steps");
        filter.freeEnergy = json.number("freeEnergy");
        require(filter.steps >= 0);
        filter.history =
                Arrays.copyOf(json.unpackNumbers("history"), filter.steps > Filter.KEPT ? 0 : filter.history.length);
        return filter;
    }

    private static JsonObject model(Tracker tracker) {
        JsonObject priors = new JsonObject();
        tracker.priors.forEach((name, prior) -> priors.put(name, new double[] {prior.mean(), prior.sd()}));
        return new JsonObject()
                .put("order", tracker.order)
                .put("regimes", tracker.regimes())
                .put("hard", tracker.hard)
                .put("binary", tracker.binary)
                .put("iterations", tracker.iterations)
                .put("rule", Spelling.of(tracker.rule))
                .put("factorization", Spelling.of(tracker.factorization))
                .put("priors", priors);
    }

    private static Tracker tracker(JsonObject json) {
        int[] regimes = json.indices("regimes");
        int order = json.index("order");
        Tracker tracker = (order == 0 ? Tracker.hgf(regimes.length) : Tracker.autoregression(order, regimes.length))
                .withRegimes(regimes)
                .withRule(Spelling.parse(VolatilityRule.class, json.text("rule"), "rule"))
                .withFactorization(Spelling.parse(Factorization.class, json.text("factorization"), "factorization"));
        tracker.hard = json.truth("hard");
        tracker.binary = json.truth("binary");
        tracker.iterations = json.index("iterations");
        JsonObject priors = json.object("priors");
        for (String name : priors.members().keySet()) {
            double[] prior = numbers(priors, name, 2);
            tracker.priors.put(name, new ScalarBelief(prior[0], prior[1]));
        }
        return tracker;
    }

    private static JsonObject volatility(Volatility volatility) {
        double[] controls = Stream.of(volatility.controls)
                .flatMap(control -> Stream.of(control.coupling(), control.offset()))
                .flatMapToDouble(belief -> DoubleStream.of(belief.mean(), belief.sd()))
                .toArray();
        return new JsonObject()
                .put("controls", controls)
                .put("regimes", volatility.shares)
                .put("moves", volatility.transitions.counts());
    }

    private static Volatility volatility(JsonObject json, Scheme.Variance prior) {
        int count = prior.controls().size();
        double[] flat = numbers(json, "controls", 4 * count);
        List<Control> controls = IntStream.range(0, count)
                .mapToObj(k -> new Control(
                        new ScalarBelief(flat[4 * k], flat[4 * k + 1]),
                        new ScalarBelief(flat[4 * k + 2], flat[4 * k + 3])))
                .toList();
        return new Volatility(
                controls, prior.floor(), numbers(json, "regimes", count), numbers(json, "moves", count * count));
    }

    private static double[] numbers(JsonObject json, String name, int count) {
        double[] values = json.numbers(name);
        require(values.length == count);
        return values;
    }

    private static void require(boolean agreed) {
        if (!agreed) {
            throw new IllegalArgumentException("its members do not agree");
        }
    }
}
