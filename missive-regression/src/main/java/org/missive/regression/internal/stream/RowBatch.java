package org.missive.regression.internal.stream;

import java.util.List;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.regression.internal.compile.Likelihoods;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.training.BlockTies;
import org.missive.regression.internal.training.ResponseTotals;

/** New rows as a stream sees them, whether they are here or on a cluster. */
public interface RowBatch {
    /** The model, with the rows' groups. */
    RegressionModel model();

    BlockTies ties();

    /** What the rows hold of each response. */
    List<ResponseTotals> totals();

    /** The fragment of a response that has rows. */
    LikelihoodFragment fragment(Response response, Likelihoods likelihoods);

    /** The number of observations that the rows stand for. */
    default double weight() {
        return totals().stream().mapToDouble(ResponseTotals::weight).sum();
    }
}
