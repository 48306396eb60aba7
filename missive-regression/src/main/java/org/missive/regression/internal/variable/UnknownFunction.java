package org.missive.regression.internal.variable;

import java.util.List;
import org.missive.core.internal.util.Words;

/** What to write in place of a function that formulas here do not have. */
final class UnknownFunction {
    private UnknownFunction() {}

    /** The remedy: for a function of mgcv, lme4, brms or base R, what does its work; otherwise the nearest name. */
    static String remedy(String name, List<String> known) {
        return switch (name) {
            case "ns", "bs", "rcs", "lo", "gp" ->
                "write a smooth, as in s(x), or s(x, k=5, fx=TRUE) for one with no penalty";
            case "t2" -> "write te(x, y)";
            case "trials" -> "write the response as cbind(wins, size - wins)";
            case "weights" -> "give the column as --weights";
            case "Surv", "cens" ->
                "there are no censored families; a hazard can be fitted as a binomial row for each period";
            case "ordered", "as.ordered", "C", "mo" ->
                "factors have treatment contrasts; relevel(f, ref=\"a\") sets the baseline";
            default -> Words.suggest(name, known, "functions");
        };
    }
}
