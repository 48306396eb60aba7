package org.missive.regression.internal.file;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Schema;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.Family;
import org.missive.regression.Link;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.model.Predictor;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.term.Effects;
import org.missive.regression.internal.term.GroupCurve;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.term.PenalizedTerms;
import org.missive.regression.internal.term.Product;
import org.missive.regression.internal.term.VariableJson;
import org.missive.regression.internal.variable.Levels;

/** The "model" member of the model file: the frozen response and terms. */
final class ModelJson {
    private ModelJson() {}

    static JsonObject write(Model model) {
        if (!model.isJoint()) {
            return writeOne(model);
        }
        List<JsonObject> parts = model.parts().stream()
                .map(one -> writeOne(one).put("part", write(one.part())))
                .toList();
        return new JsonObject().put("formula", model.formula()).put("parts", parts);
    }

    private static JsonObject write(Part part) {
        return new JsonObject()
                .put("name", part.name())
                .put("prefix", part.prefix())
                .put("role", Spelling.of(part.role()))
                .put("serialOrder", part.serialOrder())
                .put(
                        "shares",
                        part.shares().stream()
                                .map(names -> new JsonObject().put("names", names))
                                .toList());
    }

    private static Part part(JsonObject json) {
        return new Part(
                json.text("name"),
                json.text("prefix"),
                Spelling.parse(Part.Role.class, json.text("role"), "a formula's role"),
                json.index("serialOrder"),
                json.objects("shares", share -> share.texts("names")));
    }

    private static JsonObject writeOne(Model model) {
        Predictor predictor = model.predictor();
        return new JsonObject()
                .put("formula", model.formula())
                .put("columns", write(model.schema()))
                .put("response", write(model.response()))
                .put("linear", predictor.linear().stream().map(ModelJson::write).toList())
                .put(
                        "smooths",
                        predictor.smooths().stream().map(PenalizedTerm::json).toList())
                .put(
                        "groupings",
                        predictor.groupings().stream().map(ModelJson::write).toList())
                .put("eliminated", predictor.eliminated())
                .put(
                        "offsets",
                        predictor.offsets().stream().map(VariableJson::write).toList());
    }

    static Model read(JsonObject json) {
        if (json.has("parts")) {
            return Model.joint(json.text("formula"), json.objects("parts", ModelJson::read));
        }
        Predictor predictor = new Predictor(
                json.objects("linear", ModelJson::linear),
                json.objects("smooths", PenalizedTerms::read),
                json.objects("groupings", ModelJson::grouping),
                Arrays.stream(json.indices("eliminated")).boxed().toList(),
                json.objects("offsets", VariableJson::read));
        Response response = response(json.object("response"));
        Part part = json.has("part") ? part(json.object("part")) : Part.WHOLE;
        return new Model(json.text("formula"), response, predictor, schema(json.object("columns")), part);
    }

    private static JsonObject write(Schema schema) {
        JsonObject types = new JsonObject();
        schema.types().forEach((name, type) -> types.put(name, Spelling.of(type)));
        return types;
    }

    private static Schema schema(JsonObject json) {
        Map<String, ColumnType> types = new LinkedHashMap<>();
        json.members()
                .keySet()
                .forEach(name ->
                        types.put(name, Spelling.parse(ColumnType.class, json.text(name), "the model's columns")));
        return new Schema(types);
    }

    private static JsonObject write(Response response) {
        return new JsonObject()
                .put("family", Spelling.of(response.likelihood().family()))
                .put("link", Spelling.of(response.likelihood().link()))
                .put("value", VariableJson.write(response.value()))
                .put("failures", response.failures() == null ? null : VariableJson.write(response.failures()))
                .put("weights", response.weights())
                .put("centre", response.centre())
                .put("scale", response.scale());
    }

    private static Response response(JsonObject json) {
        Likelihood likelihood = Likelihood.of(
                Spelling.parse(Family.class, json.text("family"), "the model's family"),
                Spelling.parse(Link.class, json.text("link"), "the model's link"));
        return new Response(
                likelihood,
                VariableJson.read(json.object("value")),
                json.has("failures") ? VariableJson.read(json.object("failures")) : null,
                json.has("weights") ? json.text("weights") : null,
                json.number("centre"),
                json.number("scale"));
    }

    private static JsonObject write(Product product) {
        return new JsonObject()
                .put(
                        "variables",
                        product.variables().stream().map(VariableJson::write).toList())
                .put("kept", product.kept());
    }

    private static Product product(JsonObject json) {
        Product product = new Product(json.objects("variables", VariableJson::read), json.indices("kept"));
        if (Arrays.stream(product.kept()).anyMatch(column -> column < 0 || column >= product.size())) {
            throw new IllegalArgumentException("\"kept\" names a column that the term lacks");
        }
        return product;
    }

    private static JsonObject write(LinearTerm term) {
        return write(term.product()).put("centres", term.centres()).put("scales", term.scales());
    }

    private static LinearTerm linear(JsonObject json) {
        return new LinearTerm(product(json), json.numbers("centres"), json.numbers("scales"));
    }

    private static JsonObject write(Grouping grouping) {
        return new JsonObject()
                .put("label", grouping.label())
                .put("parts", VariableJson.texts(grouping.parts()))
                .put(
                        "effects",
                        grouping.effects().stream().map(ModelJson::write).toList())
                .put(
                        "curves",
                        grouping.curves().stream()
                                .map(curve -> curve.term().json())
                                .toList())
                .put("levels", grouping.levels().labels());
    }

    private static Grouping grouping(JsonObject json) {
        return new Grouping(
                json.text("label"),
                VariableJson.parts(json),
                new Levels(json.texts("levels")),
                json.objects("effects", ModelJson::effects),
                json.objects("curves", curve -> new GroupCurve(PenalizedTerms.read(curve))));
    }

    private static JsonObject write(Effects effects) {
        return new JsonObject()
                .put(
                        "products",
                        effects.products().stream().map(ModelJson::write).toList())
                .put("scales", effects.scales())
                .put("correlated", effects.correlated());
    }

    private static Effects effects(JsonObject json) {
        return new Effects(
                json.objects("products", ModelJson::product), json.numbers("scales"), json.truth("correlated"));
    }
}
