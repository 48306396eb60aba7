package org.missive.regression.internal.file;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Schema;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.Link;
import org.missive.regression.internal.family.DistributionParameter;
import org.missive.regression.internal.family.Families;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.family.ResponseFamily;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.model.FrozenTerms;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.model.ResponseColumns;
import org.missive.regression.internal.term.Effects;
import org.missive.regression.internal.term.GroupCurve;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.term.PenalizedTerms;
import org.missive.regression.internal.term.Product;
import org.missive.regression.internal.term.VariableJson;
import org.missive.regression.internal.variable.Levels;

/** The "model" member of the model file: the frozen responses and terms. */
final class ModelJson {
    private ModelJson() {}

    static JsonObject write(RegressionModel model) {
        return new JsonObject()
                .put("formula", model.formula())
                .put("columns", write(model.schema()))
                .put(
                        "responses",
                        model.responses().stream()
                                .map(response -> write(response.definition()))
                                .toList());
    }

    static RegressionModel read(JsonObject json) {
        RegressionModel model = new RegressionModel(
                json.text("formula"), schema(json.object("columns")), json.objects("responses", ModelJson::response));
        // Formulas are parsed again when they are needed, and damage must show now.
        Equation.parseAll(model.formula());
        model.responses().forEach(Response::serial);
        return model;
    }

    private static JsonObject write(Response.Definition response) {
        return write(response.columns())
                .put("name", response.name())
                .put("role", Spelling.of(response.role()))
                .put("serialOrder", response.serialOrder())
                .put(
                        "predictors",
                        response.predictors().stream().map(ModelJson::write).toList());
    }

    private static Response.Definition response(JsonObject json) {
        ResponseColumns columns = columns(json);
        return new Response.Definition(
                json.text("name"),
                Spelling.parse(Response.Role.class, json.text("role"), "a response's role"),
                columns,
                json.index("serialOrder"),
                json.objects(
                        "predictors",
                        predictor -> predictor(predictor, columns.likelihood().family())));
    }

    private static JsonObject write(LinearPredictor.Definition predictor) {
        FrozenTerms terms = predictor.terms();
        DistributionParameter parameter = predictor.parameter();
        return new JsonObject()
                .put("formula", predictor.formula())
                .put("parameter", parameter == null ? null : parameter.name())
                .put("linear", terms.linear().stream().map(ModelJson::write).toList())
                .put(
                        "smooths",
                        terms.smooths().stream().map(PenalizedTerm::json).toList())
                .put(
                        "groupings",
                        terms.groupings().stream().map(ModelJson::write).toList())
                .put("eliminated", terms.eliminated())
                .put(
                        "offsets",
                        terms.offsets().stream().map(VariableJson::write).toList())
                .put(
                        "shares",
                        predictor.shares().stream()
                                .map(names -> new JsonObject().put("names", names))
                                .toList());
    }

    private static LinearPredictor.Definition predictor(JsonObject json, ResponseFamily family) {
        FrozenTerms terms = new FrozenTerms(
                json.objects("linear", ModelJson::linear),
                json.objects("smooths", PenalizedTerms::read),
                json.objects("groupings", ModelJson::grouping),
                Arrays.stream(json.indices("eliminated")).boxed().toList(),
                json.objects("offsets", VariableJson::read));
        DistributionParameter parameter = json.has("parameter")
                ? family.parameters().stream()
                        .filter(own -> own.name().equals(json.text("parameter")))
                        .findFirst()
                        .orElseThrow()
                : null;
        return new LinearPredictor.Definition(
                json.text("formula"), parameter, terms, json.objects("shares", share -> share.texts("names")));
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

    private static JsonObject write(ResponseColumns response) {
        return new JsonObject()
                .put("family", response.likelihood().family().name())
                .put("link", Spelling.of(response.likelihood().link()))
                .put("value", VariableJson.write(response.value()))
                .put("failures", response.failures() == null ? null : VariableJson.write(response.failures()))
                .put("weights", response.weights())
                .put("centre", response.centre())
                .put("scale", response.scale());
    }

    private static ResponseColumns columns(JsonObject json) {
        FamilyAndLink likelihood = FamilyAndLink.of(
                Families.named(json.text("family"), "the model's family"),
                Spelling.parse(Link.class, json.text("link"), "the model's link"));
        return new ResponseColumns(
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
