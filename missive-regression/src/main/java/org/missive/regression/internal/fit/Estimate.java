package org.missive.regression.internal.fit;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.method.Run;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.posterior.Posterior;

/**
 * What a method found.
 *
 * @param problem the problem whose graph the states belong to
 * @param method a short name for what ran
 * @param run the main run, whose trace and outcome are reported
 * @param logEvidence for standardized responses
 * @param states the solved states whose mixture, with the given weights, is the coefficients' posterior
 */
record Estimate(
        Problem problem,
        String method,
        Run run,
        double logEvidence,
        List<State> states,
        double[] weights,
        Hyperposterior hyperparameters) {

    /** The estimate of a method that ends in one state, with a belief for each hyperparameter. */
    static Estimate of(Problem problem, String method, Run run) {
        State beliefs = problem.component(1, run.state()).beliefs();
        Hyperposterior hyperparameters =
                new Hyperposterior.Factorized(problem.nodes().coordinates(), beliefs);
        return new Estimate(
                problem, method, run, run.objective(), List.of(run.state()), new double[] {1}, hyperparameters);
    }

    Posterior posterior() {
        List<Component> components = new ArrayList<>();
        for (State state : states) {
            components.add(problem.component(weights[components.size()], state));
        }
        return new Posterior(components, hyperparameters);
    }
}
