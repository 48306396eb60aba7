package org.missive.regression.internal.inference;

import java.util.List;
import org.missive.core.Outcome;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.util.Words;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.posterior.Account;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.training.Separation;
import org.missive.regression.internal.training.Settings;
import org.missive.regression.internal.training.Training;

/** Gives an estimate its warnings and its account, whichever method made it. */
public final class Conclusion {
    private Conclusion() {}

    public static Fitted of(Estimate estimate, Settings settings, List<String> warnings) {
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
