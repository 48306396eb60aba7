package org.missive.regression.internal.inference;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.missive.core.Progress;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.prior.ThresholdPenalty;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.training.FitSettings;

/**
 * A model with thresholded terms. Their zeros are chosen with the variance parameters held, and those are fitted by
 * mean field with the zeros held, until the zeros stay. The result is an estimate, since such a penalty is no prior.
 */
final class ThresholdInference {
    /** If zeros still come and go after so many rounds, the last choice stands. */
    private static final int MOST_ROUNDS = 6;

    private ThresholdInference() {}

    static Estimate run(CompiledModel given, FitSettings settings, Consumer<String> warnings) {
        Nodes nodes = given.nodes();
        // Laplace's rule gives the penalized likelihood's own maximum, but misjudges shapes and the spread of groups.
        boolean shapeless = nodes.family().stream()
                .allMatch(parameter -> parameter.response().isConjugate());
        boolean atMode =
                settings.rule() == null && shapeless && nodes.variations().isEmpty();
        CompiledModel compiled = atMode ? Variants.ruled(given, Rule.LAPLACE) : given;
        List<ThresholdChoice> terms = terms(compiled, settings);
        boolean alone = terms.size() == 1
                && compiled.plainRows() != null
                && shapeless
                && nodes.hyperparameters().size() == nodes.family().size();
        Map<String, Map<String, Double>> figures = new LinkedHashMap<>();
        Run run = MeanField.run(compiled.graph(), compiled.start(), Progress.SILENT);
        boolean moved = true;
        for (int round = 0; moved && round < (alone ? 1 : MOST_ROUNDS); round++) {
            moved = false;
            for (ThresholdChoice term : terms) {
                State state = run.state().copy();
                ThresholdChoice.Result result = term.choose(state, round == 0 ? warnings : again -> {});
                moved |= !Arrays.equals(kept(state.get(term.slot())), kept(result.choice()));
                figures.put(term.name(), result.figures());
                state.set(term.slot(), result.choice());
                term.refresh(state);
                run = MeanField.run(compiled.graph(), state, Progress.SILENT);
            }
        }
        String name = terms.stream().map(ThresholdChoice::describe).distinct().collect(Collectors.joining(", "));
        return Estimate.of(compiled, compiled.describe(name), run)
                .as(Objective.CRITERION, Double.NaN)
                .with(figures);
    }

    private static List<ThresholdChoice> terms(CompiledModel compiled, FitSettings settings) {
        return compiled.nodes().curves().stream()
                .filter(curve -> curve.penalty().prior() instanceof ThresholdPenalty)
                .map(curve -> new ThresholdChoice(compiled, settings, curve))
                .toList();
    }

    private static int[] kept(ThresholdPenalty.Choice choice) {
        return IntStream.range(0, choice.values().length)
                .filter(j -> choice.values()[j] != 0)
                .toArray();
    }
}
