package org.missive.regression.internal.file;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.internal.fragment.GaussianPrior;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.AtomicFile;
import org.missive.data.internal.Source;
import org.missive.data.internal.json.Checksum;
import org.missive.data.internal.json.Json;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.Rule;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.posterior.Account;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.HeldOut;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.prior.Distribution;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.summary.Diagnostics;

/** Saves and opens fitted models. */
public final class ModelFile {
    private static final String FORMAT = "missive-model";

    /** The version written. A change of meaning needs a new version, a migration here and a fixture in the tests. */
    private static final int VERSION = 1;

    private ModelFile() {}

    public static void write(Fitted fitted, Path file) {
        JsonObject json = json(fitted);
        AtomicFile.write(file, stream -> Json.write(json, stream));
    }

    /** The content of the file, for a store that is not a local folder. */
    public static byte[] bytes(Fitted fitted) {
        return Json.text(json(fitted)).getBytes(StandardCharsets.UTF_8);
    }

    private static JsonObject json(Fitted fitted) {
        JsonObject json = new JsonObject()
                .put("format", FORMAT)
                .put("version", VERSION)
                .put("writtenBy", ModelFile.class.getPackage().getImplementationVersion())
                .put("fit", account(fitted.account()))
                .put("model", ModelJson.write(fitted.model()))
                .put("priors", priors(fitted.priors()))
                .put("posterior", PosteriorJson.write(fitted))
                .put("missing", MissingJson.write(fitted.missing()))
                .put("stream", StreamJson.write(fitted.stream()));
        return json.put("checksum", Checksum.of(json));
    }

    /** Opens a file and builds something from it. Any failure to do so shows that the file's members do not agree. */
    public static <T> T read(Path file, Function<Fitted, T> build) {
        return read(Source.of(file), build);
    }

    /** As {@link #read(Path, Function)}, from any bytes. */
    public static <T> T read(Source source, Function<Fitted, T> build) {
        JsonObject json = parse(source);
        if (json.members().get("version") instanceof Long version && version > VERSION) {
            throw new BadInputException(
                    source.name(),
                    "it has format version " + version + " and this release reads up to " + VERSION
                            + "; upgrade Missive");
        }
        try {
            Object recorded = json.members().remove("checksum");
            if (!Checksum.of(json).equals(recorded)) {
                throw new IllegalArgumentException("its checksum does not match");
            }
            Model model = ModelJson.read(json.object("model"));
            return build.apply(PosteriorJson.read(
                            json.object("posterior"), model, priors(json.object("priors")), account(json.object("fit")))
                    .with(MissingJson.read(json))
                    .streamed(StreamJson.read(json)));
        } catch (CancellationException e) {
            throw e;
        } catch (IllegalArgumentException | BadInputException e) {
            throw damaged(source.name(), String.valueOf(e.getMessage()), e);
        } catch (RuntimeException e) {
            throw damaged(source.name(), "its members do not agree", e);
        }
    }

    private static JsonObject parse(Source source) {
        JsonObject json;
        try (InputStream stream = source.opener().open()) {
            json = Json.read(stream);
        } catch (JsonProcessingException e) {
            if (e.getLocation() == null || e.getLocation().getLineNr() > 1) {
                String line = e.getLocation() == null
                        ? ""
                        : ", line " + e.getLocation().getLineNr();
                throw damaged(source.name() + line, "it is cut short or is not valid JSON", e);
            }
            json = null;
        } catch (IOException e) {
            throw Source.unreadable(source.name(), e);
        }
        if (json == null || !FORMAT.equals(json.members().get("format"))) {
            throw new BadInputException(source.name(), "this is not a model file; make one with fit --out");
        }
        return json;
    }

    private static BadInputException damaged(String place, String how, Exception cause) {
        return new BadInputException(
                place, "the model file is damaged (" + how + "); restore a copy, or fit again", cause);
    }

    private static JsonObject account(Account account) {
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
                .put("diagnostics", Diagnostics.json(account))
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

    private static Account account(JsonObject json) {
        Outcome outcome = json.truth("converged")
                ? new Outcome.Converged(json.index("sweeps"))
                : new Outcome.NotConverged(json.index("sweeps"), json.number("lastChange"));
        return new Account(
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
                Diagnostics.read(json));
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
        Map<String, Distribution> positives = new LinkedHashMap<>();
        given.members().keySet().forEach(name -> positives.put(name, Distribution.parse(given.text(name), name)));
        Set<Integer> aliased =
                Arrays.stream(json.indices("aliased")).boxed().collect(Collectors.toCollection(TreeSet::new));
        return new ModelPriors(coefficients, positives, aliased);
    }
}
