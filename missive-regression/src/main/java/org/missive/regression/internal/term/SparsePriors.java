package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.regression.Method;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.TermOptions;
import org.missive.regression.internal.penalty.Penalty;
import org.missive.regression.internal.penalty.Ridge;
import org.missive.regression.internal.penalty.Shrinkage;
import org.missive.regression.internal.penalty.Thresholded;

/** Reads the options that w() and sparse() share: a prior, or else a penalty for a point estimate. */
final class SparsePriors {
    private static final double UNLIMITED = Double.POSITIVE_INFINITY;

    private SparsePriors() {}

    /** Refuses a call with too many arguments, or an option that neither it nor its prior has. */
    static void check(Expression.Call call, String usage, int mostArguments, String... own) {
        TermOptions options = new TermOptions(call);
        List<String> known = new ArrayList<>(List.of(own));
        if (options.has("penalty")) {
            known.addAll(List.of("penalty", "lambda", "criterion", "folds", "shape"));
        } else {
            known.addAll(List.of("prior", "shape", "inclusion"));
        }
        call.checked(1, mostArguments, usage + ", with any of " + Words.list(known), known.toArray(String[]::new));
    }

    /**
     * The penalty that a call asks for.
     *
     * @param amplitude the typical size of the term when its coefficients have unit variance
     */
    static Penalty of(Expression.Call call, TermContext context, String usualPrior, double amplitude) {
        TermOptions options = new TermOptions(call);
        if (options.has("penalty")) {
            return thresholded(call, options);
        }
        String name = options.has("prior")
                ? options.choice("prior", "laplace-zero", "horseshoe", "neg", "gdp", "laplace", "normal")
                : usualPrior;
        only(call, "shape", name.equals("neg") || name.equals("gdp"), "prior=\"neg\" and \"gdp\"");
        only(call, "inclusion", name.equals("laplace-zero"), "prior=\"laplace-zero\"");
        if (name.equals("normal")) {
            return new Ridge(amplitude);
        }
        return new Shrinkage(
                name,
                options.number("shape", 1, 0.1, 50),
                options.number("inclusion", name.equals("laplace-zero") ? Shrinkage.LEARNT : 1, 0, 1),
                amplitude,
                context.method() == Method.VMP);
    }

    private static Penalty thresholded(Expression.Call call, TermOptions options) {
        String name = options.choice("penalty", "l1", "scad", "mcp", "hard", "bridge");
        String criterion = options.has("criterion")
                ? options.choice("criterion", "cv", "gcv", "aicc", "bic")
                : options.has("folds") ? "cv" : Thresholded.USUAL;
        only(call, "shape", !name.equals("l1") && !name.equals("hard"), "penalty=\"scad\", \"mcp\" and \"bridge\"");
        only(call, "criterion", !options.has("lambda"), "a penalty with no lambda");
        only(call, "folds", !options.has("lambda") && criterion.equals("cv"), "criterion=\"cv\"");
        double shape = name.equals("bridge")
                ? options.number("shape", 0.5, 0, 1)
                : options.number("shape", 3, name.equals("scad") ? 2 : 1, UNLIMITED);
        return new Thresholded(
                name, shape, options.number("lambda", 0, 0, UNLIMITED), criterion, options.whole("folds", 10, 2, 100));
    }

    private static void only(Expression.Call call, String option, boolean applies, String where) {
        if (!applies && call.options().containsKey(option)) {
            throw new BadInputException(call.text(), option + " belongs to " + where + "; remove it");
        }
    }
}
