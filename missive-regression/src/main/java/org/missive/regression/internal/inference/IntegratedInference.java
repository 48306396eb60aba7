package org.missive.regression.internal.inference;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.missive.core.Progress;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.Effort;
import org.missive.core.internal.integration.Integration;
import org.missive.core.internal.integration.NormalIntegration;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.method.Mode;
import org.missive.regression.Rule;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.training.Settings;

/** {@link Method#AUTO}: the hyperparameters are integrated out, and so are group effects where rows fall short. */
final class IntegratedInference implements Inference {

    /** Near enough to the mode to tell whether the groups need quadrature. */
    private static final double ROUGH = 0.5;

    private static final double FEWEST_EFFECTIVE_POINTS = 20;

    @Override
    public List<Rule> rules() {
        return List.of(Rule.EP, Rule.GVA, Rule.POLYA_GAMMA, Rule.ALBERT_CHIB);
    }

    @Override
    public @Nullable String objection(Likelihood likelihood) {
        return null;
    }

    @Override
    public Estimate run(Problem given, Settings settings, Consumer<String> warnings) {
        Problem problem = settings.rule() == null && settings.likelihood().isDiscrete() ? refined(given) : given;
        Effort atStart = problem.effort(problem.start(), settings.workers());
        double tolerance = Math.max(
                atStart.tolerance(),
                NormalIntegration.suits(problem.graph(), atStart) ? NormalIntegration.TOLERANCE : 0);
        Mode mode = Mode.find(problem.graph(), problem.start(), tolerance, settings.progress());
        if (problem.nodes().hyperparameters().isEmpty()) {
            return Estimate.of(problem, problem.describe("no variance parameters"), mode.run());
        }
        Effort effort = problem.effort(mode.run().state(), settings.workers());
        Integration.Result result = Integration.run(
                problem.graph(), problem.nodes().coefficients(), mode, effort, settings.seed(), settings.progress());
        if (result.effectiveSize() < FEWEST_EFFECTIVE_POINTS) {
            warnings.accept("the variance parameters have an awkward posterior, so their intervals are rough; test"
                    + " the fit with missive check, or use tighter priors or fewer variance parameters");
        }
        return new Estimate(
                problem,
                problem.describe(
                        NormalIntegration.suits(problem.graph(), effort)
                                ? "integrated variances (normal approximation)"
                                : "integrated variances"),
                mode.run(),
                result.logEvidence(),
                result.states(),
                result.weights(),
                result.hyperparameters());
    }

    /** The problem, started near its mode, with group effects by quadrature if the fit there calls for it. */
    private static Problem refined(Problem problem) {
        if (problem.likelihood() instanceof RowLikelihood rows && rows.allowsGroupQuadrature()) {
            State rough = rough(problem);
            return problem.with(rows.refined(rough), rough);
        }
        return problem.likelihood() instanceof RemoteRows remote && remote.allowsGroupQuadrature()
                ? problem.refining(remote, rough(problem))
                : problem;
    }

    private static State rough(Problem problem) {
        return Mode.find(problem.graph(), problem.start(), ROUGH, Progress.SILENT)
                .run()
                .state();
    }
}
