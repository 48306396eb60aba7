package org.missive.regression.internal.inference;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.Outcome;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.util.Words;
import org.missive.regression.internal.compatibility.RowKind;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.FitDiagnostics;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.RowSource;
import org.missive.regression.internal.training.Separation;

/** Gives an estimate its warnings and its diagnostics, whichever method made it. */
public final class FitAssembler {
    private FitAssembler() {}

    public static Fitted of(Estimate estimate, FitSettings settings, List<String> warnings) {
        CompiledModel compiled = estimate.compiled();
        RowSource source = compiled.source();
        double[] mean =
                estimate.states().get(0).get(compiled.nodes().coefficients()).localMean();
        Separation.warn(
                source,
                mean,
                estimate.objective().isEstimate()
                        ? "the effect has no finite estimate; use auto, whose priors keep it finite"
                        : "the prior, not the data, sets the size of the effect",
                warnings::add);
        Run run = unlessStalled(estimate.run(), compiled.nodes());
        if (run.outcome() instanceof Outcome.NotConverged stopped) {
            warnings.add(
                    "the fit did not converge in " + Words.count(stopped.sweeps(), "sweep")
                            + ", so its figures may be wrong; try the default priors, another method or rule, or a simpler model");
        }
        double logJacobian = source.logJacobian();
        FitDiagnostics account = new FitDiagnostics(
                estimate.method(),
                RowKind.isOneGaussian(source.model()) ? null : compiled.rule(),
                source.count(),
                source.dropped(),
                run.outcome(),
                estimate.logEvidence() + logJacobian,
                run.trace().stream().map(value -> value + logJacobian).toList(),
                warnings,
                settings.seed(),
                settings.leaveOneOut() && compiled.compatibility().rowsHave(Capability.POINTWISE_SCORES)
                        ? HeldOutScorer.score(estimate)
                        : null,
                estimate.objective(),
                withShortcuts(estimate.diagnostics(), source.model(), source.pattern()));
        return new Fitted(source.model(), compiled.nodes(), compiled.priors(), estimate.posterior(), account);
    }

    /** Some diagnostics, followed by the shortcuts that follow from a model itself. */
    public static Map<String, Map<String, Double>> withShortcuts(
            Map<String, Map<String, Double>> own, RegressionModel model, BlockPattern pattern) {
        List<String> shortcuts = new ArrayList<>();
        if (pattern.isCrossed()) {
            shortcuts.add("two large crossed groupings were solved iteratively, and their variances are approximate");
        }
        if (model.layout().functionalTerms().values().stream().anyMatch(term -> !term.latent())) {
            shortcuts.add("the scores of a curve in lf() were held at their means");
        }
        if (model.responses().size() > 1
                && model.responses().stream()
                        .anyMatch(response -> response.likelihood().isDiscrete()
                                && response.location().terms().hasGroupEffects())) {
            shortcuts.add(
                    "beside other responses, the group effects of a count or a binary response were not integrated by quadrature");
        }
        if (model.responses().stream().anyMatch(Response::hasPartialCoupling)) {
            shortcuts.add("the dependence between a response's predictors was counted in part");
        }
        Map<String, Map<String, Double>> all = new LinkedHashMap<>(own);
        all.putAll(FitDiagnostics.shortcuts(shortcuts.stream()));
        return all;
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
