package org.missive.regression.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Schema;

/**
 * Formulas frozen on their training data: a list of responses on one set of coefficients. It turns any rows into
 * designs, and holds no rows itself.
 */
public final class RegressionModel {
    private final String formula;
    private final Schema schema;
    private final Layout layout;
    private final List<Response> responses;
    private final List<LinearPredictor> predictors;
    private final List<Coefficient> coefficients;

    /** Joins responses whose predictors all list the same groupings, with the same levels and the same ones eliminated. */
    public RegressionModel(String formula, Schema schema, List<Response.Definition> definitions) {
        this.formula = formula;
        this.schema = schema;
        layout = Layout.of(definitions.stream()
                .flatMap(response -> response.predictors().stream())
                .toList());
        List<Response> placed = new ArrayList<>();
        int first = 0;
        for (Response.Definition definition : definitions) {
            int end = first + definition.predictors().size();
            placed.add(new Response(
                    definition,
                    definitions,
                    IntStream.range(first, end).mapToObj(layout::share).toList(),
                    schema));
            first = end;
        }
        responses = List.copyOf(placed);
        predictors = responses.stream()
                .flatMap(response -> response.predictors().stream())
                .toList();
        coefficients = predictors.stream()
                .flatMap(predictor -> predictor.coefficients().stream())
                .toList();
    }

    /** This model with other terms in each predictor. */
    public RegressionModel withTerms(UnaryOperator<FrozenTerms> change) {
        return new RegressionModel(
                formula,
                schema,
                responses.stream()
                        .map(response -> response.definition().withTerms(change))
                        .toList());
    }

    /** The formulas as written, with semicolons between them. */
    public String formula() {
        return formula;
    }

    /** The type of each column that the fit read. */
    public Schema schema() {
        return schema;
    }

    public List<Response> responses() {
        return responses;
    }

    /** The responses that are of interest in themselves, whose families the user chose. */
    public List<Response> principalResponses() {
        return responses.stream()
                .filter(response -> response.role().isPrincipal())
                .toList();
    }

    /** The predictors of all responses, in order. */
    public List<LinearPredictor> predictors() {
        return predictors;
    }

    /** The predictor with a name, or the first. */
    public LinearPredictor predictor(@Nullable String name) {
        List<String> names = predictors.stream().map(LinearPredictor::name).toList();
        if (name != null && !names.contains(name)) {
            throw new BadInputException(
                    "response " + Words.quoted(name), "the model has none; " + Words.suggest(name, names, "responses"));
        }
        return predictors.get(name == null ? 0 : names.indexOf(name));
    }

    /** The predictor that owns a place in a grouping's block. */
    public LinearPredictor owner(int grouping, int position) {
        return predictors.get(layout.owner(grouping, position));
    }

    /** The terms of all predictors together. */
    public FrozenTerms terms() {
        return layout.terms();
    }

    public Layout layout() {
        return layout;
    }

    public List<Coefficient> coefficients() {
        return coefficients;
    }

    /** The column of weights, which serves all responses. */
    public @Nullable String weights() {
        return responses.get(0).columns().weights();
    }

    /** For each local coefficient, the index of the response that it belongs to. */
    public int[] responseOfEachCoefficient() {
        int[] ofPredictor = predictors.stream()
                .mapToInt(predictor -> responses.indexOf(predictor.response()))
                .toArray();
        return Arrays.stream(layout.owners())
                .map(predictor -> ofPredictor[predictor])
                .toArray();
    }

    /** Whether the sums of the rows hold all that they say, because every response is conjugate. */
    public boolean isConjugate() {
        return responses.stream().allMatch(Response::isConjugate);
    }

    /** The data columns that predictions of all its predictors need. */
    public List<String> columns(Scope scope) {
        return List.copyOf(terms().columns(scope));
    }

    /** Those of some columns in which a row must have a value. A curve in lf() may have gaps. */
    public List<String> required(Collection<String> read) {
        Set<String> optional = terms().optionalColumns();
        return read.stream().filter(name -> !optional.contains(name)).toList();
    }
}
