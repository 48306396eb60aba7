package org.missive.regression.internal.inference;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.prior.GatedBelief;
import org.missive.core.internal.prior.MeanFieldGates;
import org.missive.core.internal.prior.ShrinkagePrior;
import org.missive.regression.internal.training.FitSettings;

/**
 * Mean field for Laplace-Zero priors, from two starts. The bound has many maxima. Among correlated columns, gates that
 * start open stay so, since each coefficient's variance is large while the others are free; expectation propagation
 * sees past that, and its probabilities are the second start.
 */
final class GateStarts {
    private static final double LEAST_GAIN = 0.05; // in log evidence, for one start to beat the other

    /** Few rows can support only a few coefficients, so the second start expects one for so many rows at most. */
    private static final double ROWS_FOR_EACH = 4;

    private GateStarts() {}

    /** The estimate with the higher bound. */
    static Estimate run(Inference meanField, CompiledModel compiled, FitSettings settings, Consumer<String> warnings) {
        Estimate open = meanField.run(compiled, settings, warnings);
        try {
            CompiledModel informed = compiled.startingAt(informed(compiled));
            Estimate other = meanField.run(informed, settings, again -> {});
            boolean better = !open.run().outcome().converged() || other.logEvidence() > open.logEvidence() + LEAST_GAIN;
            return better && other.run().outcome().converged() ? other : open;
        } catch (NotPositiveDefiniteException noSecondStart) {
            return open;
        }
    }

    private static State informed(CompiledModel compiled) {
        Map<MeanFieldGates, ShrinkagePrior> twins = new LinkedHashMap<>();
        List<Fragment> fragments = new ArrayList<>();
        for (Fragment fragment : compiled.graph().fragments()) {
            if (fragment instanceof MeanFieldGates gates) {
                twins.put(gates, gates.propagated(compiled.source().count() / ROWS_FOR_EACH));
            } else if (!(fragment instanceof GatedBelief)) {
                fragments.add(fragment);
            }
        }
        fragments.addAll(twins.values());
        FactorGraph graph = new FactorGraph(fragments, compiled.graph().hyperparameters());
        State state =
                Mode.find(graph, new State(), LEAST_GAIN, Progress.SILENT).run().state();
        twins.forEach((gates, twin) -> state.set(gates, gates.like(twin, state)));
        twins.values().forEach(state::forget);
        return state;
    }
}
