package org.missive.regression.internal.fit;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.training.FitSettings;

/** The way from formulas and rows to a fit. */
public final class Fitter {
    private Fitter() {}

    /** Fits any formulas, with one likelihood for all their responses or one for each. */
    public static Fitted fit(
            Frame data, List<Equation> equations, List<FamilyAndLink> likelihoods, FitSettings settings) {
        return fit(equations, data.rows(), decided -> new TableFitter(settings).fit(data, decided, likelihoods));
    }

    /** Has formulas fitted to so many rows: once, or for each choice that they leave open. */
    public static Fitted fit(List<Equation> equations, long rows, Function<List<Equation>, Fitted> fitter) {
        // The right sides go as one, so that a choice of wavelet levels is made in whichever formula asks for it.
        List<Expression> rights =
                equations.stream().map(equation -> equation.written().right()).toList();
        Formula all = new Formula(equations.get(0).written().response(), new Expression.Call("c", rights, Map.of()));
        try {
            return LevelChoice.fit(
                    all,
                    (int) Math.min(rows, Integer.MAX_VALUE),
                    decided -> fitter.apply(rewritten(equations, decided.right().children())));
        } catch (NotPositiveDefiniteException e) {
            throw undetermined(e);
        }
    }

    private static List<Equation> rewritten(List<Equation> equations, List<Expression> rights) {
        return IntStream.range(0, rights.size())
                .mapToObj(
                        k -> Equation.of(new Formula(equations.get(k).written().response(), rights.get(k))))
                .toList();
    }

    public static BadInputException undetermined(NotPositiveDefiniteException cause) {
        return new BadInputException(
                "the model",
                "these data do not determine it to the precision of the arithmetic; use the default priors, or"
                        + " remove terms that nearly repeat each other",
                cause);
    }
}
