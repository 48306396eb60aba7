package org.missive.regression.internal.inference;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.missive.core.Progress;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.method.VariancePropagation;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.regression.Rule;
import org.missive.regression.internal.posterior.ExplicitCoefficientMixture;
import org.missive.regression.internal.training.FitSettings;

/** {@link Method#EP}. */
final class PropagatedInference implements Inference {
    @Override
    public List<Rule> rules() {
        return List.of(Rule.EP);
    }

    @Override
    public Estimate run(CompiledModel compiled, FitSettings settings, Consumer<String> warnings) {
        CoefficientNode node = compiled.nodes().coefficients();
        State start = MeanField.run(compiled.graph(), compiled.start(), Progress.SILENT)
                .state();
        VariancePropagation.Result result = settled(compiled, start, settings, warnings);
        if (result.hasRowsWithoutSites()) {
            warnings.accept(
                    "with ar(), or with four or more formulas, the rows are held as sums and have no sites, so the errors' parameters"
                            + " were left to mean field; auto integrates them");
        }
        State state = result.run().state().copy();
        ExplicitCoefficientMixture explicit = new ExplicitCoefficientMixture(
                result.graph().collect(node, state).total(),
                List.of(state.get(node).mean()));
        result.graph().sites().stream()
                .filter(site -> !compiled.graph().sites().contains(site))
                .forEach(state::forget);
        Run run = new Run(
                state,
                result.run().objective(),
                result.run().trace(),
                result.run().outcome());
        return Estimate.of(compiled, compiled.describe("ep"), run).placed(explicit);
    }

    /** The run on all nodes or, if that has no fixed point, the run on those of the published method alone. */
    private static VariancePropagation.Result settled(
            CompiledModel compiled, State start, FitSettings settings, Consumer<String> warnings) {
        List<Hyperparameter<?, ?>> others = VariancePropagation.beyondPublished(compiled.graph());
        if (!others.isEmpty()) {
            VariancePropagation.Result whole = attempt(compiled, start, settings);
            if (whole != null) {
                return whole;
            }
            warnings.accept(
                    "the data say too little about a covariance matrix, a penalty or a shape for expectation propagation to settle,"
                            + " so those were left to mean field and their intervals are too narrow; auto integrates them");
        }
        return propagate(compiled, others, start, settings);
    }

    private static VariancePropagation.@Nullable Result attempt(
            CompiledModel compiled, State start, FitSettings settings) {
        try {
            VariancePropagation.Result result = propagate(compiled, List.of(), start, settings);
            return result.run().outcome().converged() ? result : null;
        } catch (NotPositiveDefiniteException improper) {
            return null;
        }
    }

    private static VariancePropagation.Result propagate(
            CompiledModel compiled, List<Hyperparameter<?, ?>> meanField, State start, FitSettings settings) {
        return VariancePropagation.run(compiled.graph(), meanField, start, settings.workers(), settings.progress());
    }
}
