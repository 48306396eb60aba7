package org.missive.regression.internal.stream;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.compile.Likelihoods;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.training.BlockTies;
import org.missive.regression.internal.training.EncodedRows;
import org.missive.regression.internal.training.ResponseTotals;
import org.missive.regression.internal.training.UsableRows;

/** New rows that are here, encoded for a frozen model that has been given their groups. */
record LocalBatch(EncodedRows rows, List<ResponseTotals> totals) implements RowBatch {
    /**
     * Encodes a table's usable rows.
     *
     * @return null if there are none
     * @throws BadInputException at the place of the first row that cannot be used
     */
    static @Nullable LocalBatch of(RegressionModel old, Frame given) {
        UsableRows.Selection usable = EncodedRows.usable(old, given, Workers.SERIAL);
        if (usable.rows().rows() == 0) {
            return null;
        }
        EncodedRows rows = EncodedRows.of(PatternGrowth.withGroupsOf(old, usable.rows()), usable, Workers.SERIAL);
        return new LocalBatch(rows, ResponseTotals.of(rows));
    }

    @Override
    public RegressionModel model() {
        return rows.model();
    }

    @Override
    public BlockTies ties() {
        return rows.ties();
    }

    @Override
    public LikelihoodFragment fragment(Response response, Likelihoods given) {
        // A batch is sorted by its innermost groups alone, so threads could meet in an outer group's block.
        Workers workers = model().terms().eliminated().size() > 1 ? Workers.SERIAL : given.workers();
        return new Likelihoods(given.nodes(), given.rule(), workers)
                .of(rows.of(response).orElseThrow(), rows, note -> {});
    }
}
