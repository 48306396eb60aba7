package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.training.BlockTies;
import org.missive.regression.internal.training.EncodedRows;
import org.missive.regression.internal.training.ResponseTotals;

/**
 * What must be known of a model's rows before they can be summed.
 *
 * @param beyond how many rows lie outside the range of a smooth
 */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
record PatternSummary(BlockTies ties, List<ResponseTotals> totals, long beyond) implements Serializable {
    static PatternSummary of(Cluster<RowBlock> cluster, Cluster.Shared<SerializedValue<RegressionModel>> model) {
        return cluster.gather(
                block -> {
                    EncodedRows rows = block.encoded(model.get().open());
                    return new PatternSummary(rows.ties(), ResponseTotals.of(rows), rows.beyond());
                },
                PatternSummary::plus);
    }

    private PatternSummary plus(PatternSummary other) {
        return new PatternSummary(
                ties.plus(other.ties),
                IntStream.range(0, totals.size())
                        .mapToObj(k -> totals.get(k).plus(other.totals.get(k)))
                        .toList(),
                beyond + other.beyond);
    }
}
