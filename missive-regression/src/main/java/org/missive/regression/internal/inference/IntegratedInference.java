package org.missive.regression.internal.inference;

import java.util.List;
import java.util.function.Consumer;
import org.missive.core.Progress;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.Integration;
import org.missive.core.internal.integration.NormalIntegration;
import org.missive.core.internal.integration.Shortcut;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.method.Mode;
import org.missive.regression.Rule;
import org.missive.regression.internal.posterior.FitDiagnostics;
import org.missive.regression.internal.training.FitSettings;

/** {@link Method#AUTO}: the hyperparameters are integrated out, and so are group effects where rows fall short. */
final class IntegratedInference implements Inference {

    /** Near enough to the mode to tell whether the groups need quadrature. */
    private static final double START_TOLERANCE = 0.5;

    private static final double FEWEST_EFFECTIVE_POINTS = 20; // with fewer, quantiles rest on single points

    @Override
    public List<Rule> rules() {
        return List.of(Rule.EP, Rule.GVA, Rule.POLYA_GAMMA, Rule.ALBERT_CHIB);
    }

    @Override
    public Estimate run(CompiledModel given, FitSettings settings, Consumer<String> warnings) {
        CompiledModel compiled = settings.rule() == null ? refined(given) : given;
        CostBudget atStart = compiled.budget(compiled.start(), settings.workers());
        double tolerance = Math.max(
                atStart.tolerance(),
                NormalIntegration.suits(compiled.graph(), atStart) ? NormalIntegration.TOLERANCE : 0);
        Mode mode = Mode.find(compiled.graph(), compiled.start(), tolerance, settings.progress());
        if (compiled.nodes().hyperparameters().isEmpty()) {
            return Estimate.of(compiled, compiled.describe("no variance parameters"), mode.run());
        }
        CostBudget budget = compiled.budget(mode.run().state(), settings.workers());
        Integration.Result result = Integration.run(
                compiled.graph(), compiled.nodes().coefficients(), mode, budget, settings.seed(), settings.progress());
        if (result.effectiveSize() < FEWEST_EFFECTIVE_POINTS) {
            warnings.accept("the variance parameters have an awkward posterior, so their intervals are rough; test"
                    + " the fit with missive check, or use tighter priors or fewer variance parameters");
        }
        return new Estimate(
                        compiled,
                        compiled.describe(
                                NormalIntegration.suits(compiled.graph(), budget)
                                        ? "integrated variances (normal approximation)"
                                        : "integrated variances"),
                        mode.run(),
                        result.logEvidence(),
                        result.states(),
                        result.weights(),
                        result.hyperparameters())
                .with(FitDiagnostics.shortcuts(result.shortcuts().stream().map(Shortcut::description)));
    }

    /**
     * The model, started near its mode, with group effects by quadrature if the fit there calls for it. Quadrature needs all
     * the rows of a group's effects in one fragment.
     */
    private static CompiledModel refined(CompiledModel compiled) {
        LikelihoodFragment rows = compiled.likelihoods().get(0);
        if (compiled.model().responses().size() > 1
                || !compiled.model().responses().get(0).likelihood().isDiscrete()
                || !rows.allowsGroupQuadrature()) {
            return compiled;
        }
        State rough = Mode.find(compiled.graph(), compiled.start(), START_TOLERANCE, Progress.SILENT)
                .run()
                .state()
                .copy();
        LikelihoodFragment refined = rows.refined(rough);
        compiled.nodes().priorSites().forEach(rough::forget);
        return compiled.with(List.of(refined), rough);
    }
}
