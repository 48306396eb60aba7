package org.missive.regression.internal.fit;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.Rule;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.posterior.Account;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.Posterior;

/** Freezes the formula, builds its graph and runs the method. */
public final class Fitter {
    private Fitter() {}

    public static Fitted fit(Frame data, Formula formula, Settings settings) {
        Rule rule = Pairings.choose(settings);
        List<String> warnings = new ArrayList<>();
        settings.progress().report("preparing", 0);
        Training training = Training.of(data, formula, settings, warnings::add);
        Problem problem = Problem.of(training, settings, Pairings.of(rule), warnings::add);
        Run run;
        try {
            run = MeanField.run(problem.graph(), problem.start(), settings.progress());
        } catch (NotPositiveDefiniteException e) {
            throw new BadInputException(
                    "the model",
                    "these data do not determine it to the precision of the arithmetic; use the default priors, or"
                            + " remove terms that nearly repeat each other",
                    e);
        }
        Component only = problem.component(1, run.state());
        Posterior posterior = new Posterior(
                List.of(only), new Hyperposterior.Factorized(problem.nodes().coordinates(), only.beliefs()));
        String method = settings.likelihood().isGaussian() ? "vmp" : "vmp, " + Spelling.of(rule) + " rows";
        if (run.outcome() instanceof Outcome.NotConverged stopped) {
            warnings.add("the fit did not converge in " + Words.count(stopped.sweeps(), "sweep")
                    + ", so its figures may be wrong; try the default priors, another rule or a simpler model");
        }
        Account account = new Account(
                method,
                training.design().rows(),
                training.dropped(),
                run.outcome(),
                run.objective() + problem.logJacobian(),
                run.trace().stream().map(value -> value + problem.logJacobian()).toList(),
                warnings,
                settings.seed());
        return new Fitted(training.model(), problem.nodes(), problem.priors(), posterior, account);
    }
}
