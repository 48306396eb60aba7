package org.missive.regression.internal.file;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.missive.core.Outcome;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.Source;
import org.missive.data.internal.json.Json;
import org.missive.data.internal.json.JsonObject;
import org.missive.data.internal.json.SavedFormat;
import org.missive.regression.Rule;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.FitDiagnostics;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.HeldOut;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.prior.PriorDistribution;
import org.missive.regression.internal.summary.DiagnosticsFormat;

/** Saves and opens fitted models. */
public final class ModelFile {
    private static final SavedFormat FORMAT = new SavedFormat(
            "missive-model",
            2,
            "model file",
            "fit again",
            other -> "this is not a model file; make one with fit --out");

    private ModelFile() {}

    public static void write(Fitted fitted, Path file) {
        FORMAT.write(file, json -> fill(json, fitted));
    }

    /** The content of the file, for a store that is not a local folder. */
    public static byte[] bytes(Fitted fitted) {
        return Json.text(FORMAT.seal(json -> fill(json, fitted))).getBytes(StandardCharsets.UTF_8);
    }

    private static void fill(JsonObject json, Fitted fitted) {
        json.put("writtenBy", ModelFile.class.getPackage().getImplementationVersion())
                .put("fit", account(fitted.account()))
                .put("model", ModelJson.write(fitted.model()))
                .put("priors", priors(fitted.priors()))
                .put("posterior", PosteriorJson.write(fitted))
                .put("missing", MissingJson.write(fitted.missing()))
                .put("stream", StreamJson.write(fitted.stream()));
    }

    /** Opens a file and builds something from it, so that a failure to do so is reported as damage. */
    public static <T> T read(Path file, Function<Fitted, T> build) {
        return read(Source.of(file), build);
    }

    /** As {@link #read(Path, Function)}, from any bytes. */
    public static <T> T read(Source source, Function<Fitted, T> build) {
        return FORMAT.read(source, json -> {
            if (json.whole("version") == 1) {
                Version1.migrate(json);
            }
            RegressionModel model = ModelJson.read(json.object("model"));
            return build.apply(PosteriorJson.read(
                            json.object("posterior"), model, priors(json.object("priors")), account(json.object("fit")))
                    .with(MissingJson.read(json))
                    .streamed(StreamJson.read(json)));
        });
    }

    private static JsonObject account(FitDiagnostics account) {
        Outcome outcome = account.outcome();
        HeldOut heldOut = account.heldOut();
        return new JsonObject()
                .put("method", account.method())
                .put("rule", account.rule() == null ? null : Spelling.of(account.rule()))
                .put("rowsUsed", account.rowsUsed())
                .put("rowsDropped", account.rowsDropped())
                .put("converged", outcome.converged())
                .put("sweeps", outcome.sweeps())
                .put("lastChange", outcome instanceof Outcome.NotConverged stopped ? stopped.lastChange() : null)
                .put("objective", Spelling.of(account.objective()))
                .put("logEvidence", account.logEvidence())
                .put("diagnostics", DiagnosticsFormat.json(account))
                .put("trace", account.trace())
                .put("warnings", account.warnings())
                .put("seed", Long.toString(account.seed()))
                .put(
                        "leaveOneOut",
                        heldOut == null
                                ? null
                                : new JsonObject()
                                        .put("responses", Long.toString(heldOut.fingerprint()))
                                        .pack("sums", heldOut.sums()));
    }

    private static FitDiagnostics account(JsonObject json) {
        Outcome outcome = json.truth("converged")
                ? new Outcome.Converged(json.index("sweeps"))
                : new Outcome.NotConverged(json.index("sweeps"), json.number("lastChange"));
        return new FitDiagnostics(
                json.text("method"),
                json.has("rule") ? Spelling.parse(Rule.class, json.text("rule"), "rule") : null,
                json.whole("rowsUsed"),
                json.whole("rowsDropped"),
                outcome,
                json.number("logEvidence"),
                Arrays.stream(json.numbers("trace")).boxed().toList(),
                json.texts("warnings"),
                Long.parseLong(json.text("seed")),
                json.has("leaveOneOut") ? heldOut(json.object("leaveOneOut")) : null,
                Spelling.parse(Objective.class, json.text("objective"), "objective"),
                DiagnosticsFormat.read(json));
    }

    private static HeldOut heldOut(JsonObject json) {
        return new HeldOut(json.unpackNumbers("sums"), Long.parseLong(json.text("responses")));
    }

    private static JsonObject priors(ModelPriors priors) {
        List<JsonObject> coefficients = priors.coefficients().stream()
                .map(part -> new JsonObject()
                        .put("coefficient", part.coefficient())
                        .put("indices", part.combination().indices())
                        .put("weights", part.combination().values())
                        .put("mean", part.mean())
                        .put("sd", part.sd()))
                .toList();
        JsonObject positives = new JsonObject();
        priors.positives().forEach((name, prior) -> positives.put(name, prior.text()));
        return new JsonObject()
                .put("coefficients", coefficients)
                .put("positives", positives)
                .put("aliased", priors.aliased());
    }

    private static ModelPriors priors(JsonObject json) {
        List<GaussianPrior.Part> coefficients = json.objects(
                "coefficients",
                part -> new GaussianPrior.Part(
                        part.index("coefficient"),
                        new SparseVector(part.indices("indices"), part.numbers("weights")),
                        part.number("mean"),
                        part.number("sd")));
        JsonObject given = json.object("positives");
        Map<String, PriorDistribution> positives = new LinkedHashMap<>();
        given.members().keySet().forEach(name -> positives.put(name, PriorDistribution.parse(given.text(name), name)));
        Set<Integer> aliased =
                Arrays.stream(json.indices("aliased")).boxed().collect(Collectors.toCollection(TreeSet::new));
        return new ModelPriors(coefficients, positives, aliased);
    }
}
