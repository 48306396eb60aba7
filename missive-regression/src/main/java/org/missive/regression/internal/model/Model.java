package org.missive.regression.internal.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Schema;

/**
 * A formula frozen on its training data. It turns any rows into a design, and holds no rows itself.
 *
 * <p>A joint model has {@link #parts()}, each a formula with a response and terms of its own, on one set of
 * coefficients. It has no response itself, so that code which needs independent rows of one response refuses it.
 */
public final class Model {
    private final String formula;
    private final @Nullable Response response;
    private final Layout layout;
    private final Schema schema;
    private final Part part;
    private final List<Model> parts;
    private final List<Coefficient> coefficients;
    private final List<String> columns;
    private final List<String> populationColumns;
    private final Set<String> optionalColumns;

    public Model(String formula, Response response, Predictor predictor, Schema schema) {
        this(formula, response, predictor, schema, Part.WHOLE);
    }

    /** A formula that is to be {@link #joint joined} to others. */
    public Model(String formula, Response response, Predictor predictor, Schema schema, Part part) {
        this(formula, response, new Layout(predictor), schema, part, List.of());
    }

    private Model(
            String formula, @Nullable Response response, Layout layout, Schema schema, Part part, List<Model> parts) {
        this.formula = formula;
        this.response = response;
        this.layout = layout;
        this.schema = schema;
        this.part = part;
        this.parts = parts;
        this.coefficients = response != null
                ? Coefficient.of(layout, response, part)
                : parts.stream().flatMap(one -> one.coefficients.stream()).toList();
        this.columns = List.copyOf(layout.predictor().columns(true));
        this.populationColumns = List.copyOf(layout.predictor().columns(false));
        Set<String> optional = new HashSet<>(columns);
        optional.removeAll(layout.predictor().requiredColumns());
        optional.removeAll(response == null ? Set.of() : response.columns());
        this.optionalColumns = optional;
    }

    /** Joins formulas that list the same groupings, with the same levels and the same ones eliminated. */
    public static Model joint(String formula, List<Model> apart) {
        Predictor first = apart.get(0).predictor();
        List<SharedBlock> blocks = IntStream.range(0, first.groupings().size())
                .mapToObj(g -> SharedBlock.of(apart, g))
                .toList();
        List<Predictor> own = apart.stream().map(Model::predictor).toList();
        Predictor whole = new Predictor(
                own.stream().flatMap(predictor -> predictor.linear().stream()).toList(),
                own.stream().flatMap(predictor -> predictor.smooths().stream()).toList(),
                blocks.stream().map(SharedBlock::whole).toList(),
                first.eliminated(),
                own.stream().flatMap(predictor -> predictor.offsets().stream()).toList());
        Layout layout = new Layout(whole, own, blocks);
        List<Model> parts = new ArrayList<>();
        for (Model one : apart) {
            parts.add(new Model(
                    one.formula, one.response, new Layout(layout, own, parts.size()), one.schema, one.part, List.of()));
        }
        return new Model(formula, null, layout, apart.get(0).schema, Part.WHOLE, List.copyOf(parts));
    }

    /** The refusal of a joint model by something that cannot handle one. */
    public static BadInputException refusal(String formula) {
        return new BadInputException(
                "the model " + Words.quoted(formula),
                "this needs one formula whose rows are independent and complete, a family other than hinge, and scores=\"fixed\" in any lf(); other models can be fitted whole, summarized, predicted from and drawn from");
    }

    public String formula() {
        return formula;
    }

    /**
     * The one response.
     *
     * @throws BadInputException for a joint model
     */
    public Response response() {
        if (response == null) {
            throw refusal(formula);
        }
        return response;
    }

    public boolean isJoint() {
        return response == null;
    }

    /** A joint model's formulas; for any other, itself. */
    public List<Model> parts() {
        return isJoint() ? parts : List.of(this);
    }

    /** What users call each of the {@link #parts()}. */
    public List<String> partNames() {
        return isJoint()
                ? parts.stream().map(one -> one.part.name()).toList()
                : List.of(response().value().label());
    }

    public Part part() {
        return part;
    }

    /** The formula for the noise level of one of the {@link #parts()}, if it has one. */
    public @Nullable Model noiseOf(Model one) {
        return one.part.role() == Part.Role.NOISY_RESPONSE ? parts.get(parts.indexOf(one) + 1) : null;
    }

    /** The formula that owns a place in a grouping's block. */
    public Model owner(int grouping, int position) {
        return isJoint() ? parts.get(layout.owner(grouping, position)) : this;
    }

    /** The parameters of the response's distribution that have no formula of their own. */
    public List<Likelihood.Parameter> parameters() {
        boolean modelled = part.role() == Part.Role.NOISY_RESPONSE || part.role() == Part.Role.NOISE;
        return modelled ? List.of() : response().likelihood().parameters();
    }

    public Predictor predictor() {
        return layout.predictor();
    }

    public Layout layout() {
        return layout;
    }

    /** The type of each column that the fit read. */
    public Schema schema() {
        return schema;
    }

    public List<Coefficient> coefficients() {
        return coefficients;
    }

    /** The data columns that a prediction needs. */
    public List<String> predictorColumns(boolean population) {
        return population ? populationColumns : columns;
    }

    /** Those of some columns in which a row must have a value. A curve in lf() may have gaps. */
    public List<String> required(Collection<String> read) {
        return read.stream().filter(name -> !optionalColumns.contains(name)).toList();
    }
}
