package org.missive.cli.internal.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.CsvOutput;
import org.missive.cli.internal.common.Status;
import org.missive.core.Marginal;
import org.missive.core.Outcome;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.Json;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.dynamics.Step;
import org.missive.models.dynamics.Track;
import org.missive.models.dynamics.Tracker;
import org.missive.models.dynamics.VectorBelief;

/** What {@code track} prints: a CSV row for each step as it comes, or at the end one JSON object. */
final class TrackOutput {
    /** Whether a step lies beyond the readings. */
    enum Kind {
        FORECAST,
        FILTERED
    }

    private final Console console;
    private final CsvOutput csv;
    private final boolean json;
    private final double tail;
    private final Map<String, Double> cells = new LinkedHashMap<>();
    private final List<JsonObject> forecasts = new ArrayList<>();
    private @Nullable Runnable last;
    private boolean headed;
    private long used;
    private long missing;

    /** The intervals hold the given probability. */
    TrackOutput(Console console, boolean json, double level) {
        this.console = console;
        this.csv = new CsvOutput(console.out());
        this.json = json;
        this.tail = (1 - level) / 2;
    }

    void step(long number, double observed, Step step, Tracker tracker, Kind kind) {
        row(number, kind, !Double.isNaN(observed), () -> {
            cells.put("observed", observed);
            put("", step.level());
            Marginal observation = step.observation();
            if (tracker.isBinary()) {
                cells.put("probability", observation.mean());
            } else {
                cells.put("observation_sd", observation.sd());
            }
            bounds(tracker.isBinary() ? "probability_" : "observation_", observation);
            for (int layer = 1; layer <= tracker.layers(); layer++) {
                layer(step, layer, layer == tracker.layers());
            }
        });
    }

    void levels(long number, List<String> columns, double[] observed, VectorBelief belief, Kind kind) {
        row(number, kind, !Arrays.stream(observed).allMatch(Double::isNaN), () -> {
            for (int j = 0; j < observed.length; j++) {
                cells.put(columns.get(j) + "_observed", observed[j]);
                put(columns.get(j) + "_", belief.entry(j));
            }
        });
    }

    /** Prints the JSON object, if one is wanted, and any warning. Returns the exit status. */
    int finish(JsonObject head, double freeEnergy, Outcome outcome, Supplier<JsonObject> parameters) {
        warnings(outcome).forEach(console::warn);
        if (json) {
            head.put("rows", new JsonObject().put("used", used).put("missing", missing))
                    .put("converged", outcome.converged())
                    .put("freeEnergy", freeEnergy)
                    .put("warnings", warnings(outcome));
            parameters.get().members().forEach(head::put);
            if (last != null) {
                last.run();
                head.put("last", asJson());
            }
            console.out().print(Json.text(head.put("forecast", forecasts)));
        }
        return outcome.converged() ? Status.DONE : Status.NOT_CONVERGED;
    }

    JsonObject parameters(Track track) {
        List<JsonObject> all = new ArrayList<>();
        track.parameters()
                .forEach((name, belief) -> all.add(new JsonObject()
                        .put("name", name)
                        .put("mean", belief.mean())
                        .put("sd", belief.sd())
                        .put("lower", belief.quantile(tail))
                        .put("upper", belief.quantile(1 - tail))));
        return new JsonObject().put("parameters", all);
    }

    static List<String> warnings(Outcome outcome) {
        return outcome.converged()
                ? List.of()
                : List.of("the fit did not converge in " + Words.count(outcome.sweeps(), "sweep")
                        + "; try fewer layers or regimes, or the default rule, and check for extreme values");
    }

    private void row(long number, Kind kind, boolean observed, Runnable fill) {
        if (kind == Kind.FILTERED) {
            used += observed ? 1 : 0;
            missing += observed ? 0 : 1;
        }
        Runnable whole = () -> {
            cells.put("step", (double) number);
            fill.run();
            cells.put("forecast", kind == Kind.FORECAST ? 1.0 : 0.0);
        };
        if (json && kind == Kind.FILTERED) {
            last = whole;
            return;
        }
        whole.run();
        if (json) {
            forecasts.add(asJson());
            return;
        }
        if (!headed) {
            cells.keySet().forEach(csv::text);
            csv.endRow();
            headed = true;
        }
        cells.forEach((name, value) -> {
            if (isWhole(name)) {
                csv.text(Long.toString(value.longValue()));
            } else {
                csv.number(value);
            }
        });
        csv.endRow();
    }

    private static boolean isWhole(String name) {
        return name.equals("step")
                || name.equals("forecast")
                || name.equals("regime")
                || (name.startsWith("layer") && name.endsWith("_regime"));
    }

    private JsonObject asJson() {
        JsonObject object = new JsonObject();
        cells.forEach((name, value) -> object.put(name, isWhole(name) ? (Object) value.longValue() : value));
        return object;
    }

    private void layer(Step step, int layer, boolean top) {
        String prefix = layer == 1 ? "" : "layer" + layer + "_";
        double[] regimes = step.regimes(layer);
        if (layer > 1) {
            cells.put(prefix + "mean", step.layer(layer).mean());
            cells.put(prefix + "sd", step.layer(layer).sd());
        }
        if (!top || regimes.length > 1) {
            Marginal volatility = step.volatility(layer);
            cells.put(prefix + "volatility", volatility.mean());
            bounds(prefix + "volatility_", volatility);
        }
        if (regimes.length > 1) {
            cells.put(
                    prefix + "regime",
                    1.0
                            + IntStream.range(0, regimes.length)
                                    .boxed()
                                    .max(Comparator.comparingDouble(k -> regimes[k]))
                                    .orElseThrow());
            for (int k = 0; k < regimes.length; k++) {
                cells.put(prefix + "regime" + (k + 1), regimes[k]);
            }
        }
    }

    private void put(String prefix, Marginal belief) {
        cells.put(prefix + "mean", belief.mean());
        cells.put(prefix + "sd", belief.sd());
        bounds(prefix, belief);
    }

    private void bounds(String prefix, Marginal belief) {
        cells.put(prefix + "lower", belief.quantile(tail));
        cells.put(prefix + "upper", belief.quantile(1 - tail));
    }
}
