package org.missive.regression.internal.fit;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.posterior.FitDiagnostics;
import org.missive.regression.internal.posterior.Fitted;

/** Gives each w(x, levels="auto") the number of levels with the highest evidence, one term after another. */
final class LevelChoice {
    private static final Expression AUTO = new Expression.Text("auto");
    private static final int FEWEST = 2;
    private static final int MOST_LEVELS = 9; // each one doubles the coefficients
    private static final int MOST_IN_GROUPS = 6; // since every group has them all

    /** The evidence may dip at one level and rise at the next. */
    private static final int PATIENCE = 2;

    private static final List<String> CRITERIA = List.of("cv", "gcv", "aic", "aicc", "bic", "cp");

    private LevelChoice() {}

    /** Fits the formula, with the chosen numbers written into it. */
    static Fitted fit(Formula formula, int rows, Function<Formula, Fitted> fitter) {
        Expression.Call open = undecided(formula.right());
        if (open == null) {
            return fitter.apply(formula);
        }
        Function<Integer, Formula> with =
                levels -> new Formula(formula.response(), decided(formula.right(), open::equals, levels));
        int most = open.arguments().size() > 1 ? MOST_IN_GROUPS : MOST_LEVELS;
        int chosen = FEWEST;
        Fitted best = fitter.apply(provisional(with.apply(chosen)));
        double highest = merit(best, open);
        for (int levels = FEWEST + 1; levels <= Math.min(most, chosen + PATIENCE) && 1 << levels <= rows; levels++) {
            Fitted next = fitter.apply(provisional(with.apply(levels)));
            if (merit(next, open) > highest) {
                best = next;
                highest = merit(next, open);
                chosen = levels;
            }
        }
        return undecided(with.apply(chosen).right()) == null ? best : fit(with.apply(chosen), rows, fitter);
    }

    /** The evidence or, for a fit that has none, minus the criterion that chose its penalties. */
    private static double merit(Fitted fitted, Expression.Call open) {
        FitDiagnostics account = fitted.account();
        if (!Double.isNaN(account.logEvidence())) {
            return account.logEvidence();
        }
        return -account.diagnostics().values().stream()
                .flatMap(figures -> CRITERIA.stream().map(figures::get).filter(Objects::nonNull))
                .findFirst()
                .orElseThrow(
                        () -> new BadInputException(
                                open.text(),
                                "this method has no evidence to choose levels by; let the default method choose, then write its number"));
    }

    private static Formula provisional(Formula formula) {
        return new Formula(formula.response(), decided(formula.right(), LevelChoice::isOpen, 4));
    }

    private static boolean isOpen(Expression.Call call) {
        return call.function().equals("w") && AUTO.equals(call.options().get("levels"));
    }

    private static Expression.@Nullable Call undecided(Expression expression) {
        if (expression instanceof Expression.Call call && isOpen(call)) {
            return call;
        }
        return expression.children().stream()
                .map(LevelChoice::undecided)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static Expression decided(Expression expression, Predicate<Expression.Call> which, int levels) {
        if (expression instanceof Expression.Call call && which.test(call)) {
            return call.map(part -> part.equals(AUTO) ? new Expression.Constant(levels) : part);
        }
        return expression.map(part -> decided(part, which, levels));
    }
}
