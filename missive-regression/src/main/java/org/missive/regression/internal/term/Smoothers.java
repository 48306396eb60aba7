package org.missive.regression.internal.term;

import org.missive.regression.internal.formula.Expression;

/** The smoothers, by the names that formulas give them. */
final class Smoothers {

    private Smoothers() {}

    static Smoother of(Expression.Call call) {
        call.checked(1, 1, "s(x), s(x, k=20) or s(x, by=f)", "k", "by");
        return SplineSmoothers::oSullivan;
    }
}
