package org.missive.regression.internal.fit;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.internal.fragment.GaussianLikelihood;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.Rule;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.posterior.Account;
import org.missive.regression.internal.posterior.Fitted;

/** Freezes the formula, builds its graph and runs the method. */
public final class Fitter {
    private Fitter() {}

    public static Fitted fit(Frame data, Formula formula, Settings settings) {
        return LevelChoice.fit(formula, data.rows(), decided -> fitAsWritten(data, decided, settings));
    }

    private static Fitted fitAsWritten(Frame data, Formula formula, Settings settings) {
        Inference inference = Pairings.inference(settings);
        Rule rule = Pairings.choose(settings, inference.rules());
        List<String> warnings = new ArrayList<>();
        settings.progress().report("preparing", 0);
        Training training = Training.of(data, formula, settings, warnings::add);
        Estimate estimate;
        try {
            Problem problem = Problem.of(training, settings, rule, warnings::add);
            TermMethods.check(problem.nodes(), settings);
            estimate = TermMethods.run(inference, problem, settings, warnings::add);
        } catch (NotPositiveDefiniteException e) {
            throw undetermined(e);
        }
        return conclude(estimate, settings, warnings);
    }

    public static BadInputException undetermined(NotPositiveDefiniteException cause) {
        return new BadInputException(
                "the model",
                "these data do not determine it to the precision of the arithmetic; use the default priors, or"
                        + " remove terms that nearly repeat each other",
                cause);
    }

    /** Gives an estimate its account. */
    static Fitted conclude(Estimate estimate, Settings settings, List<String> warnings) {
        Problem problem = estimate.problem();
        Training training = problem.training();
        double[] mean =
                estimate.states().get(0).get(problem.nodes().coefficients()).localMean();
        problem.parts()
                .forEach(part ->
                        Separation.warn(part, mean, !estimate.objective().isEstimate(), warnings::add));
        Run run = unlessStalled(estimate.run(), problem.nodes());
        if (run.outcome() instanceof Outcome.NotConverged stopped) {
            warnings.add(
                    "the fit did not converge in " + Words.count(stopped.sweeps(), "sweep")
                            + ", so its figures may be wrong; try the default priors, another method or rule, or a simpler model");
        }
        double logJacobian = problem.logJacobian();
        Account account = new Account(
                estimate.method(),
                problem.likelihood() instanceof GaussianLikelihood ? null : problem.rule(),
                training.count(),
                training.dropped(),
                run.outcome(),
                estimate.logEvidence() + logJacobian,
                run.trace().stream().map(value -> value + logJacobian).toList(),
                warnings,
                settings.seed(),
                settings.leaveOneOut() && HeldOutScorer.suits(problem)
                        ? HeldOutScorer.score(estimate, settings.workers())
                        : null,
                estimate.objective(),
                estimate.diagnostics());
        return new Fitted(training.model(), problem.nodes(), problem.priors(), estimate.posterior(), account);
    }

    private static Run unlessStalled(Run run, Nodes nodes) {
        return nodes.priorSites().stream().anyMatch(prior -> prior.stalled(run.state()))
                ? new Run(
                        run.state(),
                        run.objective(),
                        run.trace(),
                        new Outcome.NotConverged(run.outcome().sweeps(), 1))
                : run;
    }
}
