package org.missive.regression.internal.term;

import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.penalty.Thresholded;

/**
 * A curve for each group, such as s(x, g, bs="fs"). Its penalized functions are effects in the group's block, and all
 * groups share one penalty. The formula adds the unpenalized ones as ordinary group effects.
 */
public record GroupCurve(PenalizedTerm term) {
    private static final int MOST_FUNCTIONS = 128; // since every group has them all

    public static GroupCurve freeze(Expression.Call call, TermContext context) {
        GroupCurve curve = new GroupCurve(PenalizedTerms.freeze(call, context));
        if (curve.size() > MOST_FUNCTIONS) {
            throw new BadInputException(
                    call.text(),
                    "it has " + curve.size() + " functions in each group, above the limit of " + MOST_FUNCTIONS
                            + "; ask for fewer");
        }
        if (curve.term.form().penalty() instanceof Thresholded) {
            throw new BadInputException(
                    call.text(),
                    "the groups' curves need a prior that they share, not a penalty; write prior=\"laplace-zero\"");
        }
        return curve;
    }

    /** The number of coefficients in each group. */
    public int size() {
        return term.form().penalized().size();
    }

    /** The name of all the groups' curves together. */
    public String name(String group) {
        String name = term.name(0);
        return name.substring(0, name.length() - 1) + "," + group + ")";
    }

    /** Adds a strip for each function, in the block of each row's group. */
    void addStrips(Frame frame, int first, int blockSize, int[] groups, List<Strip> strips) {
        List<Strip> basis = term.strips(frame, 0);
        for (int j = 0; j < size(); j++) {
            double[] weights = new double[term.form().basis().size()];
            term.form().penalized().get(j).addTo(weights, 0, 1);
            strips.add(new FunctionStrip(first + j, blockSize, groups, basis, weights));
        }
    }
}
