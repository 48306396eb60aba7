package org.missive.regression.internal.training;

import java.io.Serializable;
import java.util.List;
import org.missive.core.internal.linalg.BlockPattern;

/**
 * How much some rows hold of a response.
 *
 * @param weight the number of observations that they stand for
 * @param cost rough nanoseconds for the products of a pass on one core
 */
public record ResponseTotals(long rows, double weight, double cost) implements Serializable {
    /** The totals of each of a model's responses. */
    public static List<ResponseTotals> of(EncodedRows rows) {
        return rows.model().responses().stream()
                .map(response -> rows.of(response).map(ResponseTotals::of).orElse(new ResponseTotals(0, 0, 0)))
                .toList();
    }

    public static ResponseTotals of(ResponseRows rows) {
        return new ResponseTotals(
                rows.count(), rows.weight(), rows.design(BlockPattern.dense(0)).cost());
    }

    public ResponseTotals plus(ResponseTotals other) {
        return new ResponseTotals(rows + other.rows, weight + other.weight, cost + other.cost);
    }
}
