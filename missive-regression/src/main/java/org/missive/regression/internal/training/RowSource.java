package org.missive.regression.internal.training;

import java.util.List;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;

/** A model's training rows as a fit asks about them, whether they are here or on a cluster. */
public interface RowSource {
    RegressionModel model();

    BlockPattern pattern();

    /** The number of rows that are fitted. */
    long count();

    long dropped();

    ResponseTotals totals(Response response);

    /** The totals of a response whose link is the logarithm. */
    Rate rate(Response response);

    /** Looks for separation in a response, given the root's local coefficients. */
    Separation separation(Response response, double[] root);

    /** Where the rows are, in phrases for the name of the method; none if they are here. */
    default List<String> description() {
        return List.of();
    }

    /** The rows themselves. Only methods that a cluster does not offer may ask for them. */
    default TrainingTable local() {
        throw new IllegalStateException("the rows are not here");
    }

    /** What to add to a log evidence for standardized responses to get that for the responses themselves. */
    default double logJacobian() {
        return -model().responses().stream()
                .mapToDouble(response ->
                        totals(response).weight() * Math.log(response.columns().scale()))
                .sum();
    }
}
