package org.missive.regression.internal.term;

import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.regression.internal.basis.DistinctValues;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.TermOptions;

/**
 * A smooth as the formula calls it, with the training data's values of each of its variables.
 */
record SmoothCall(Expression.Call call, List<double[]> values, TermContext context) {
    static final int MOST_FUNCTIONS = 2000;

    /** The distinct values of a variable, which must be enough for a curve. */
    DistinctValues distinct(int variable) {
        DistinctValues distinct = new DistinctValues(values.get(variable));
        if (distinct.count() < 3) {
            throw new BadInputException(
                    call.text(),
                    call.arguments().get(variable).text() + " has " + Words.count(distinct.count(), "distinct value")
                            + ", too few for a curve; use it as a linear term");
        }
        return distinct;
    }

    /** The option k; by default the usual size, or less if the variable has few values. */
    int size(DistinctValues distinct, int usual, int least) {
        int fallback = Math.max(least, Math.min(usual, distinct.count()));
        if (!call.options().containsKey("k") && fallback < usual) {
            context.notes()
                    .accept(call.text() + ": " + call.arguments().get(0).text() + " has only " + distinct.count()
                            + " distinct values, so k is " + fallback);
        }
        return new TermOptions(call).whole("k", fallback, least, MOST_FUNCTIONS);
    }
}
