package org.missive.regression.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.data.internal.Frame;
import org.missive.regression.Rule;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.inference.Conclusion;
import org.missive.regression.internal.inference.Inference;
import org.missive.regression.internal.inference.Pairings;
import org.missive.regression.internal.inference.Problem;
import org.missive.regression.internal.inference.TermMethods;
import org.missive.regression.internal.joint.JointFitter;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.training.Settings;
import org.missive.regression.internal.training.Training;

/** The way from a table to a fit: freeze the formula on the rows, build the graph, run the method and conclude. */
public final class Fitter {
    private Fitter() {}

    /** Fits any formulas, with one likelihood for all their responses or one for each. */
    public static Fitted fit(Frame data, List<Equation> equations, List<Likelihood> likelihoods, Settings settings) {
        Formula first = equations.get(0).written();
        if (!JointFitter.isNeeded(equations, likelihoods, settings)) {
            return fit(first, data.rows(), decided -> fitOne(data, decided, settings));
        }
        // The right sides go as one, so that a choice of wavelet levels is made in whichever formula asks for it.
        List<Expression> rights =
                equations.stream().map(equation -> equation.written().right()).toList();
        return fit(
                new Formula(first.response(), new Expression.Call("c", rights, Map.of())),
                data.rows(),
                decided -> JointFitter.fit(
                        data, rewritten(equations, decided.right().children()), likelihoods, settings));
    }

    /** Has a formula fitted to so many rows: once, or for each choice that it leaves open. */
    public static Fitted fit(Formula formula, long rows, Function<Formula, Fitted> fitter) {
        try {
            return LevelChoice.fit(formula, (int) Math.min(rows, Integer.MAX_VALUE), fitter);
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

    private static Fitted fitOne(Frame data, Formula formula, Settings settings) {
        Inference inference = Pairings.inference(settings);
        Rule rule = Pairings.choose(settings, inference.rules());
        List<String> warnings = new ArrayList<>();
        settings.progress().report("preparing", 0);
        Training training = Training.of(data, formula, settings, warnings::add);
        Problem problem = Problem.of(training, settings, rule, warnings::add);
        TermMethods.check(problem.nodes(), settings);
        return Conclusion.of(TermMethods.run(inference, problem, settings, warnings::add), settings, warnings);
    }

    public static BadInputException undetermined(NotPositiveDefiniteException cause) {
        return new BadInputException(
                "the model",
                "these data do not determine it to the precision of the arithmetic; use the default priors, or"
                        + " remove terms that nearly repeat each other",
                cause);
    }
}
