package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.training.Rate;
import org.missive.regression.internal.training.ResponseRows;
import org.missive.regression.internal.training.ResponseTotals;
import org.missive.regression.internal.training.RowSource;
import org.missive.regression.internal.training.Separation;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * A cluster's rows, as a fit asks about them.
 *
 * @param model the model, or as much of it as is not eliminated on the cluster
 * @param root the model with none of its eliminated groups
 */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
record ClusterSource(
        ClusterTable table,
        RegressionModel model,
        RegressionModel root,
        BlockPattern pattern,
        Supplier<List<ResponseTotals>> totals)
        implements RowSource {
    /** A question about some of a response's rows. */
    private interface Summary<S> extends Serializable {
        S of(ResponseRows rows);
    }

    @Override
    public long count() {
        return table.count();
    }

    @Override
    public long dropped() {
        return table.dropped();
    }

    @Override
    public ResponseTotals totals(Response response) {
        return totals.get().get(model.responses().indexOf(response));
    }

    @Override
    public Rate rate(Response response) {
        return summarize(response, rows -> Rate.of(rows.responses()), Rate::plus);
    }

    @Override
    public Separation separation(Response response, double[] coefficients) {
        return summarize(response, rows -> Separation.of(rows, coefficients), Separation::plus);
    }

    @Override
    public List<String> description() {
        return List.of("on a cluster");
    }

    private <S extends Serializable> S summarize(Response response, Summary<S> summary, TrainingRows.Merge<S> merge) {
        Cluster.Shared<SerializedValue<RegressionModel>> shared = table.blocks().share(SerializedValue.of(root));
        int index = model.responses().indexOf(response);
        TrainingRows rows = model.responses().size() == 1 ? table : table.having(response.requiredColumns());
        return rows.summarize(
                frame -> summary.of(
                        ResponseRows.of(shared.get().open().responses().get(index), frame, null, List.of())),
                merge);
    }
}
