package org.missive.regression.internal.model;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Schema;
import org.missive.regression.Link;
import org.missive.regression.internal.family.DistributionParameter;

/** One formula's right side in a model: the predictor of a response's location, or of a parameter of its family. */
public final class LinearPredictor {
    /**
     * A predictor before its coefficients have their places in a model.
     *
     * @param parameter null for the location
     * @param shares for each grouping and each of its sets of effects, the name of the covariance that it shares, or "";
     *     empty if it shares none
     */
    public record Definition(
            String formula, @Nullable DistributionParameter parameter, FrozenTerms terms, List<List<String>> shares) {}

    private final Response response;
    private final Definition definition;
    private final Layout layout;
    private final Schema schema;
    private final List<String> groupColumns;
    private final List<String> populationColumns;
    private final Set<String> optionalColumns;

    LinearPredictor(Response response, Definition definition, Layout layout, Schema schema) {
        this.response = response;
        this.definition = definition;
        this.layout = layout;
        this.schema = schema;
        groupColumns = List.copyOf(definition.terms().columns(Scope.GROUPS));
        populationColumns = List.copyOf(definition.terms().columns(Scope.POPULATION));
        optionalColumns = definition.terms().optionalColumns();
        optionalColumns.removeAll(response.columns().columns());
    }

    public Response response() {
        return response;
    }

    public Definition definition() {
        return definition;
    }

    /** The parameter that it predicts; null if that is the response's location. */
    public @Nullable DistributionParameter parameter() {
        return definition.parameter();
    }

    public FrozenTerms terms() {
        return definition.terms();
    }

    public Layout layout() {
        return layout;
    }

    /** The type of each column that the fit read. */
    public Schema schema() {
        return schema;
    }

    /** What users call it: the response's name, or a parameter's such as "sigma". */
    public String name() {
        DistributionParameter parameter = parameter();
        return parameter == null ? response.name() : response.named(parameter);
    }

    /** The full name of a coefficient, an effect or a curve. */
    public String named(String term) {
        return parameter() == null ? response.named(term) : name() + "_" + term;
    }

    /** What takes it from standardized units to the data's: it is multiplied by this, and {@link #centre} is added. */
    public double scale() {
        return parameter() == null ? response.columns().scale() : 1;
    }

    public double centre() {
        return parameter() == null ? response.columns().centre() : 0;
    }

    /** A parameter's predictor is in the data's units, and less this it gives the standardized parameter. */
    public double logUnit() {
        DistributionParameter parameter = parameter();
        return parameter == null
                ? 0
                : Math.log(parameter.unit(response.columns().scale()));
    }

    public Link link() {
        return parameter() == null ? response.likelihood().link() : Link.LOG;
    }

    /** Whether it is in the response's own units, which are then standardized away. */
    public boolean hasUnits() {
        return parameter() == null && response.likelihood().hasUnits();
    }

    /** From its value in the data's units to what it predicts. */
    public DoubleUnaryOperator inverseLink() {
        DistributionParameter parameter = parameter();
        return parameter == null ? response.likelihood().anyDensity()::mean : parameter.range()::value;
    }

    /** The data columns that a prediction needs. */
    public List<String> columns(Scope scope) {
        return scope == Scope.POPULATION ? populationColumns : groupColumns;
    }

    /** Those of some columns in which a row must have a value. A curve in lf() may have gaps. */
    public List<String> required(Collection<String> read) {
        return read.stream().filter(name -> !optionalColumns.contains(name)).toList();
    }

    public List<Coefficient> coefficients() {
        return Coefficient.of(this);
    }
}
