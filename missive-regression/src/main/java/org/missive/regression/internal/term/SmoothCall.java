package org.missive.regression.internal.term;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.regression.internal.basis.Basis;
import org.missive.regression.internal.basis.DistinctValues;
import org.missive.regression.internal.basis.SampledBasis;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.TermOptions;
import org.missive.regression.internal.penalty.Ridge;

/**
 * A smooth as the formula calls it, with the training data's values of each of its variables.
 */
record SmoothCall(Expression.Call call, List<double[]> values, TermContext context) {
    static final int MOST_FUNCTIONS = 1000; // the root is dense, and its cost cubic

    /** The distinct values of a variable, which must be enough for a curve. */
    DistinctValues distinct(int variable) {
        DistinctValues distinct = new DistinctValues(context.rows().distinct(values.get(variable)));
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
        return options().whole("k", fallback, least, MOST_FUNCTIONS);
    }

    TermOptions options() {
        return new TermOptions(call);
    }

    /** This call with an option filled in, unless it has it. */
    SmoothCall withDefault(String option, int value) {
        Map<String, Expression> options = new LinkedHashMap<>(call.options());
        options.putIfAbsent(option, new Expression.Constant(value));
        return new SmoothCall(new Expression.Call(call.function(), call.arguments(), options), values, context);
    }

    /** The option range, which must hold the data; by default the data's own. */
    double[] range(DistinctValues distinct) {
        double[] seen = distinct.range();
        double[] range = options().interval("range", seen);
        if (range[0] > seen[0] || range[1] < seen[1]) {
            throw new BadInputException(
                    call.text(),
                    "the data run from " + Words.number(seen[0]) + " to " + Words.number(seen[1])
                            + "; widen the range to hold them");
        }
        return range;
    }

    /** The functions made orthogonal, over the data, to the constant and the free ones, under a ridge penalty. */
    Smoother.Functions centred(Basis basis, double[] constant, List<double[]> free, List<double[]> penalized) {
        SampledBasis sample = new SampledBasis(basis, values);
        SampledBasis.Split split = sample.separate(
                Stream.concat(Stream.of(constant), free.stream()).toList(), penalized);
        List<double[]> kept = split.separated().subList(1, split.separated().size());
        return new Smoother.Functions(
                basis, constant, kept, split.others(), new Ridge(sample.amplitude(split.others())));
    }
}
