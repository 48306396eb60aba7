package org.missive.regression.internal.fit;

import java.util.List;
import java.util.function.Consumer;
import org.missive.core.Progress;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.method.VariancePropagation;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.variance.VarianceSites;
import org.missive.regression.Rule;
import org.missive.regression.internal.posterior.Placement;

/** {@link Method#EP}. */
final class PropagatedInference implements Inference {
    @Override
    public List<Rule> rules() {
        return List.of(Rule.EP);
    }

    @Override
    public Estimate run(Problem problem, Settings settings, Consumer<String> warnings) {
        CoefficientNode node = problem.nodes().coefficients();
        State start =
                MeanField.run(problem.graph(), problem.start(), Progress.SILENT).state();
        VariancePropagation.Result result = VariancePropagation.run(
                problem.graph(),
                problem.training().design(),
                problem.training().responses(),
                start,
                settings.workers(),
                settings.progress());
        if (!result.meanField().isEmpty()) {
            warnings.accept(
                    "expectation propagation has a rule for lone variances only, so correlated effects, tensor products and parameters such as a shape were left to mean field and their intervals are too narrow; auto integrates them");
        }
        State state = result.run().state().copy();
        Placement placement = new Placement(
                result.graph().collect(node, state).total(),
                List.of(state.get(node).mean()));
        result.graph().sites().stream().filter(VarianceSites.class::isInstance).forEach(state::forget);
        Run run = new Run(
                state,
                result.run().objective(),
                result.run().trace(),
                result.run().outcome());
        return Estimate.of(problem, problem.describe("ep"), run).placed(placement);
    }
}
