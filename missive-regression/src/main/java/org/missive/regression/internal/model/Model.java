package org.missive.regression.internal.model;

import java.util.List;
import org.missive.data.internal.Schema;

/** A formula frozen on its training data. It turns any rows into a design, and holds no rows itself. */
public final class Model {
    private final String formula;
    private final Response response;
    private final Layout layout;
    private final Schema schema;
    private final List<Coefficient> coefficients;
    private final List<String> columns;
    private final List<String> populationColumns;

    public Model(String formula, Response response, Predictor predictor, Schema schema) {
        this.formula = formula;
        this.response = response;
        this.layout = new Layout(predictor);
        this.schema = schema;
        this.coefficients = Coefficient.of(layout, response);
        this.columns = List.copyOf(predictor.columns(true));
        this.populationColumns = List.copyOf(predictor.columns(false));
    }

    public String formula() {
        return formula;
    }

    public Response response() {
        return response;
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
}
