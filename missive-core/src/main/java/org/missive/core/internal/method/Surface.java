package org.missive.core.internal.method;

import org.jspecify.annotations.Nullable;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;

/** The log joint density of the data and the hyperparameters' coordinates, near a solved state. Threads may share it. */
public final class Surface {
    private static final Passes.Goal FOR_HEIGHT = new Passes.Goal(0.02, 30, true, Progress.SILENT);
    private static final Passes.Goal FOR_BELIEFS = new Passes.Goal(2e-3, 60, true, Progress.SILENT);
    private static final Passes.Goal FOR_GRADIENT = new Passes.Goal(5e-4, 60, false, Progress.SILENT);

    private final FactorGraph graph;

    private final State centre;
    private final boolean live;

    /** A solved state and the gradient there. */
    public record Slope(State state, double[] gradient) {}

    /**
     * Makes the surface.
     *
     * @param live whether the sites follow the hyperparameters; if not, they stay as they are at the centre
     */
    public Surface(FactorGraph graph, State centre, boolean live) {
        this.graph = graph.keepingWorkingModels();

        this.centre = centre;
        this.live = live && !this.graph.sites().isEmpty();
    }

    public boolean isLive() {
        return live;
    }

    /** The log density, or minus infinity where the arithmetic gives out. */
    public double height(double[] place) {
        return Settling.height(graph, solved(place, live ? FOR_HEIGHT : null));
    }

    /** The beliefs given the hyperparameters, or null where the arithmetic gives out. */
    public @Nullable State beliefs(double[] place) {
        return solved(place, live ? FOR_BELIEFS : null);
    }

    /** The beliefs and the gradient, or null where the arithmetic gives out. */
    public @Nullable Slope slope(double[] place) {
        State state = solved(place, live ? FOR_GRADIENT : null);
        double[] gradient = state == null ? null : new Ascent(graph).gradient(state);
        return state != null && gradient != null && Double.isFinite(Vectors.sum(gradient))
                ? new Slope(state, gradient)
                : null;
    }

    /** The slope at the state that the surface was made from. */
    public Slope slopeAtCentre() {
        return new Slope(centre, new Ascent(graph).gradient(centre));
    }

    private @Nullable State solved(double[] place, Passes.@Nullable Goal goal) {
        return Settling.at(graph, centre, place, goal, 1);
    }
}
