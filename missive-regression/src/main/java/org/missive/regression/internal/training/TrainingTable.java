package org.missive.regression.internal.training;

import org.missive.core.internal.linalg.BlockPattern;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;

/** A model frozen on a table, with that table's usable rows encoded on one pattern. */
public record TrainingTable(EncodedRows rows, BlockPattern pattern) implements RowSource {
    @Override
    public RegressionModel model() {
        return rows.model();
    }

    @Override
    public long count() {
        return rows.count();
    }

    @Override
    public long dropped() {
        return (long) rows.usable().incomplete() + rows.usable().weightless();
    }

    public ResponseRows of(Response response) {
        return rows.of(response).orElseThrow();
    }

    @Override
    public ResponseTotals totals(Response response) {
        return ResponseTotals.of(of(response));
    }

    @Override
    public Rate rate(Response response) {
        return Rate.of(of(response).responses());
    }

    @Override
    public Separation separation(Response response, double[] root) {
        return Separation.of(of(response), root);
    }

    @Override
    public TrainingTable local() {
        return this;
    }
}
