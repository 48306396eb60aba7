package org.missive.core.internal.method;

import org.jspecify.annotations.Nullable;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.SiteMode;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.numerics.FiniteDifferences;

/** The log joint density of the data and the hyperparameters' coordinates, near a solved state. Threads may share it. */
public final class HyperparameterPosterior {
    // Tolerances in log evidence. A density is stationary in the sites, so it needs them least exactly, and a gradient
    // most.
    private static final Passes.Goal FOR_DENSITY =
            new Passes.Goal(0.02, 30, Passes.Messages.TO_LATENTS, Progress.SILENT);
    private static final Passes.Goal FOR_BELIEFS =
            new Passes.Goal(2e-3, 60, Passes.Messages.TO_LATENTS, Progress.SILENT);
    private static final Passes.Goal FOR_GRADIENT = new Passes.Goal(5e-4, 60, Passes.Messages.ALL, Progress.SILENT);

    /** Sites that do not reach their goal still count if their last change in log evidence is below this. */
    private static final double FORGIVEN_CHANGE = 1;

    private final FactorGraph graph;

    private final State centre;
    private final SiteMode sites;

    /** A solved state and the gradient there. */
    public record Gradient(State state, double[] gradient) implements FiniteDifferences.Evaluated {}

    /** Takes a solved state, and what the sites do away from it. */
    public HyperparameterPosterior(FactorGraph graph, State centre, SiteMode sites) {
        this.graph = graph.keepingWorkingModels();

        this.centre = centre;
        this.sites = this.graph.sites().isEmpty() ? SiteMode.HELD : sites;
    }

    public SiteMode sites() {
        return sites;
    }

    /** The log density, or minus infinity if the precision is not positive definite. */
    public double logDensity(double[] place) {
        return ConditionalSolver.logDensity(graph, solved(place, FOR_DENSITY));
    }

    /** The beliefs given the hyperparameters, or null if the precision is not positive definite. */
    public @Nullable State beliefs(double[] place) {
        return solved(place, FOR_BELIEFS);
    }

    /** The beliefs and the gradient, or null if the precision is not positive definite. */
    public @Nullable Gradient gradient(double[] place) {
        State state = solved(place, FOR_GRADIENT);
        double[] gradient = state == null ? null : new HyperparameterOptimizer(graph).gradient(state);
        return state != null && gradient != null && Double.isFinite(Vectors.sum(gradient))
                ? new Gradient(state, gradient)
                : null;
    }

    /** The gradient at the solved state. */
    public Gradient gradientAtCentre() {
        return new Gradient(centre, new HyperparameterOptimizer(graph).gradient(centre));
    }

    private @Nullable State solved(double[] place, Passes.Goal goal) {
        return ConditionalSolver.at(graph, centre, place, sites == SiteMode.HELD ? null : goal, FORGIVEN_CHANGE);
    }
}
