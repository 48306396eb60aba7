package org.missive.regression.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.likelihood.JointRows;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.rule.JointVariational;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Schema;
import org.missive.regression.internal.family.DistributionParameter;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.variable.Moments;

/** One response of a model: the columns that hold it, its family, and a linear predictor for each formula of it. */
public final class Response {
    /** What a response is to its model. */
    public enum Role {
        RESPONSE,
        /** A predictor with missing values. */
        PREDICTOR,
        /** Whether such a predictor is observed. */
        SELECTION,
        /** The classifier of one pair of classes. */
        CONTEST;

        /** Whether it is of interest in itself, rather than a means to infer missing values. */
        public boolean isPrincipal() {
            return this == RESPONSE || this == CONTEST;
        }
    }

    /**
     * A response before its coefficients have their places in a model.
     *
     * @param serialOrder the order of its errors' autoregression, or zero
     * @param predictors its location's, then those of parameters
     */
    public record Definition(
            String name,
            Role role,
            ResponseColumns columns,
            int serialOrder,
            List<LinearPredictor.Definition> predictors) {
        /** This response with other terms in each predictor. */
        public Definition withTerms(UnaryOperator<FrozenTerms> change) {
            return new Definition(
                    name,
                    role,
                    columns,
                    serialOrder,
                    predictors.stream()
                            .map(one -> new LinearPredictor.Definition(
                                    one.formula(), one.parameter(), change.apply(one.terms()), one.shares()))
                            .toList());
        }
    }

    /**
     * What some rows hold of a response, in standardized units.
     *
     * @param laterOffsets the offsets of each predictor after the first
     */
    public record Data(Responses responses, List<double[]> laterOffsets) {}

    private final Definition definition;
    private final String name;
    private final boolean qualified;
    private final List<LinearPredictor> predictors;
    private final Expression.@Nullable Call serial;

    /** Takes the definitions of all the model's responses, and the layouts of this one's predictors. */
    Response(Definition definition, List<Definition> all, List<Layout> layouts, Schema schema) {
        this.definition = definition;
        // The response of a lone formula goes by its left side as written, with any backticks.
        boolean lone = all.size() == 1
                && layouts.size() == 1
                && definition.serialOrder() == 0
                && definition.role() == Role.RESPONSE;
        name = lone ? definition.columns().value().label() : definition.name();
        qualified = !definition.role().isPrincipal()
                || all.stream().filter(other -> other.role().isPrincipal()).count() > 1;
        serial = definition.serialOrder() == 0
                ? null
                : Equation.of(Formula.parse(definition.predictors().get(0).formula()))
                        .serial();
        predictors = IntStream.range(0, layouts.size())
                .mapToObj(k -> new LinearPredictor(this, definition.predictors().get(k), layouts.get(k), schema))
                .toList();
    }

    public Definition definition() {
        return definition;
    }

    public String name() {
        return name;
    }

    public Role role() {
        return definition.role();
    }

    public ResponseColumns columns() {
        return definition.columns();
    }

    public FamilyAndLink likelihood() {
        return columns().likelihood();
    }

    public int serialOrder() {
        return definition.serialOrder();
    }

    public List<LinearPredictor> predictors() {
        return predictors;
    }

    /** The predictor of the response's mean, or of whatever else locates it. */
    public LinearPredictor location() {
        return predictors.get(0);
    }

    /** The full name of one of its terms, which starts with its own name if the model has other responses. */
    public String named(String term) {
        return qualified ? name() + "_" + term : term;
    }

    /** The full name of a parameter, such as sigma_height. */
    public String named(DistributionParameter parameter) {
        return qualified ? parameter.name() + "_" + name() : parameter.name();
    }

    /** The family's parameters that have no formula. */
    public List<DistributionParameter> constants() {
        return likelihood().family().parameters().stream()
                .filter(parameter -> predictorOf(parameter) < 0)
                .toList();
    }

    private int predictorOf(DistributionParameter parameter) {
        return IntStream.range(1, predictors.size())
                .filter(k -> parameter.equals(predictors.get(k).parameter()))
                .findFirst()
                .orElse(-1);
    }

    /** Whether it is normal with one noise level, so that the sums of its rows hold all that they say. */
    public boolean isConjugate() {
        return likelihood().isGaussian() && predictors.size() == 1;
    }

    /** The call of ar() in its formula, if there is one. */
    public Expression.@Nullable Call serial() {
        return serial;
    }

    /** The columns in which its rows must have a value. */
    public Set<String> requiredColumns() {
        return columnsWith(predictor -> predictor.required(predictor.columns(Scope.GROUPS)));
    }

    /** Its rows in a frame: those with its columns and, for a contest, of its two classes. Null if that is all of them. */
    public int @Nullable [] rowsIn(Frame frame) {
        return role() == Role.CONTEST ? columns().rowsOfItsLevels(frame) : frame.completeRows(requiredColumns());
    }

    /** The columns that it and its predictors read. */
    public Set<String> dataColumns() {
        return columnsWith(predictor -> predictor.columns(Scope.GROUPS));
    }

    private Set<String> columnsWith(Function<LinearPredictor, List<String>> ofPredictor) {
        Set<String> all = new LinkedHashSet<>(columns().columns());
        predictors.forEach(predictor -> all.addAll(ofPredictor.apply(predictor)));
        all.addAll(serial == null ? Set.of() : serial.columns());
        return all;
    }

    /** The density for values of the {@link #constants()}, in standardized units. */
    public JointDensity density(double[] constants) {
        if (predictors.size() == 1) {
            Density only = likelihood().density(constants);
            return none -> only;
        }
        JointDensity closed = constants.length == 0 ? likelihood().family().closedForm() : null;
        List<DistributionParameter> parameters = likelihood().family().parameters();
        int[] sources = parameters.stream().mapToInt(this::predictorOf).toArray();
        return closed != null
                ? closed
                : new JointDensity() {
                    @Override
                    public Density given(double[] later) {
                        double[] values = new double[sources.length];
                        for (int j = 0, constant = 0; j < values.length; j++) {
                            values[j] = sources[j] < 0
                                    ? constants[constant++]
                                    : parameters.get(j).range().value(later[sources[j] - 1]);
                        }
                        return likelihood().density(values);
                    }

                    @Override
                    public double start(int predictor) {
                        DistributionParameter parameter =
                                Objects.requireNonNull(predictors.get(predictor).parameter());
                        return parameter.range().coordinate(parameter.start());
                    }
                };
    }

    /**
     * The strips of all its predictors for a frame.
     *
     * @param groups for each grouping, each row's group
     */
    public List<Strip> strips(Frame frame, List<int[]> groups) {
        return Strip.merged(predictors.stream()
                .map(predictor -> predictor.layout().strips(frame, groups))
                .toList());
    }

    /** Reads and checks a frame's responses and offsets. */
    public Data read(Frame frame) {
        List<double[]> later = new ArrayList<>();
        for (LinearPredictor predictor : predictors.subList(1, predictors.size())) {
            double[] offsets = predictor.terms().offsets(frame);
            later.add(
                    Moments.standardize(offsets == null ? new double[frame.rows()] : offsets, predictor.logUnit(), 1));
        }
        return new Data(columns().read(frame, location().terms().offsets(frame)), later);
    }

    /** The number of observations that rows stand for. A normal row is one, whatever its weight. */
    public double count(Responses responses) {
        double[] weights = responses.weights();
        return weights == null || likelihood().isGaussian() ? responses.values().length : Vectors.sum(weights);
    }

    /** Rows of this response, which has one predictor, as a likelihood takes them. */
    public RowLikelihood.Rows rows(Design design, Data data) {
        return new RowLikelihood.Rows(design, data.responses(), likelihood()::density);
    }

    /** Whether its rows' messages carry only part of the cross terms between predictors, as they must beside penalized terms. */
    public boolean hasPartialCoupling() {
        return predictors.size() > 1
                && predictors.stream()
                        .map(LinearPredictor::terms)
                        .anyMatch(terms -> !terms.smooths().isEmpty() || terms.hasGroupEffects());
    }

    /** Rows for any number of predictors. The weights of a normal row with a modelled scale go into that scale's offsets. */
    public JointRows jointRows(Design design, Data data) {
        Responses given = data.responses();
        double coupling = hasPartialCoupling() ? JointVariational.PARTIAL_COUPLING : 1;
        if (isConjugate() || !likelihood().isGaussian() || given.weights() == null) {
            return new JointRows(design, given, data.laterOffsets(), this::density, coupling);
        }
        double[] offsets = new double[design.rows()];
        Arrays.setAll(offsets, row -> data.laterOffsets().get(0)[row] - 0.5 * Math.log(given.weight(row)));
        return new JointRows(
                design,
                new Responses(given.values(), null, null, given.offsets()),
                List.of(offsets),
                this::density,
                coupling);
    }
}
