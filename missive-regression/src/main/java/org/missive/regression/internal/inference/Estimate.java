package org.missive.regression.internal.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.method.Run;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.posterior.ExplicitCoefficientMixture;
import org.missive.regression.internal.posterior.MixturePosterior;
import org.missive.regression.internal.posterior.Objective;

/**
 * What a method found.
 *
 * @param compiled the model whose graph the states belong to
 * @param method a short name for what ran
 * @param run the main run, whose trace and outcome are reported
 * @param logEvidence the objective's value for standardized responses, or not a number if it has none
 * @param states the solved states whose mixture, with the given weights, is the coefficients' posterior
 * @param hyperparameters null if they are independent within each state
 * @param explicit takes the place of that mixture, if there is one
 * @param diagnostics the method's own figures, by the parameter or term that they are about
 */
public record Estimate(
        CompiledModel compiled,
        String method,
        Run run,
        double logEvidence,
        List<State> states,
        double[] weights,
        @Nullable Hyperposterior hyperparameters,
        Objective objective,
        @Nullable ExplicitCoefficientMixture explicit,
        Map<String, Map<String, Double>> diagnostics) {

    /** A mixture of solved states, with an approximation to the evidence. */
    Estimate(
            CompiledModel compiled,
            String method,
            Run run,
            double logEvidence,
            List<State> states,
            double[] weights,
            @Nullable Hyperposterior hyperparameters) {
        this(compiled, method, run, logEvidence, states, weights, hyperparameters, Objective.EVIDENCE, null, Map.of());
    }

    /** The estimate of a method that ends in one state, with a belief for each hyperparameter. */
    public static Estimate of(CompiledModel compiled, String method, Run run) {
        return of(compiled, method, run, null);
    }

    static Estimate of(CompiledModel compiled, String method, Run run, @Nullable Hyperposterior hyperparameters) {
        return new Estimate(
                compiled, method, run, run.objective(), List.of(run.state()), new double[] {1}, hyperparameters);
    }

    /** This estimate with another kind of objective. */
    public Estimate as(Objective kind) {
        return as(kind, logEvidence);
    }

    Estimate as(Objective kind, double value) {
        return new Estimate(
                compiled, method, run, value, states, weights, hyperparameters, kind, explicit, diagnostics);
    }

    public Estimate with(Map<String, Map<String, Double>> figures) {
        return new Estimate(
                compiled, method, run, logEvidence, states, weights, hyperparameters, objective, explicit, figures);
    }

    /** This estimate of one state, whose coefficients are given the model's own belief; and the explicit mixture, if any. */
    Estimate placed(@Nullable ExplicitCoefficientMixture given) {
        State state = states.get(0).copy();
        compiled.graph().update(compiled.nodes().coefficients(), state);
        return new Estimate(
                compiled,
                method,
                run,
                logEvidence,
                List.of(state),
                weights,
                hyperparameters,
                objective,
                given,
                diagnostics);
    }

    MixturePosterior posterior() {
        List<Component> components = new ArrayList<>();
        Components maker = new Components(compiled);
        for (State state : states) {
            components.add(maker.of(weights[components.size()], state));
        }
        return MixturePosterior.of(compiled.nodes(), components, hyperparameters, explicit);
    }
}
