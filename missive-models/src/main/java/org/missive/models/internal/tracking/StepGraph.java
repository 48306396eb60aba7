package org.missive.models.internal.tracking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.missive.core.internal.chain.ChainNode;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.models.dynamics.Factorization;
import org.missive.models.internal.volatility.ControlledVariance;
import org.missive.models.internal.volatility.NormalMoments;
import org.missive.models.internal.volatility.VarianceNodes;

/**
 * The filter's step: the tracker's graph over a series of one observation, whose priors are the beliefs that the last
 * step left. They stay fixed through every sweep, so the observation counts once. The graph is built once, and each
 * step gives it a new state. In it every layer is a walk from its forecast, which {@link Lags} supplies.
 */
abstract sealed class StepGraph permits JointStepGraph, IteratedStepGraph {
    /** How often each layer is updated. */
    enum Updates {
        REPEATED,
        SINGLE
    }

    final Hierarchy hierarchy;

    /** The beliefs after a step, and its free energy. */
    record Taken(FilterState beliefs, double freeEnergy) {}

    StepGraph(Scheme scheme) {
        hierarchy = new Hierarchy(
                scheme, new double[1], Collections.nCopies(scheme.shape().layers(), 0));
    }

    static StepGraph of(Scheme scheme) {
        return scheme.method().factorization() == Factorization.JOINT
                ? new JointStepGraph(scheme)
                : new IteratedStepGraph(scheme);
    }

    /**
     * Takes an observation, less its centre.
     *
     * @throws NotPositiveDefiniteException if floating point cannot hold the result
     */
    final Taken take(FilterState before, double value) {
        State state = new State();
        state.set(hierarchy.values, new double[] {value});
        for (int i = 0; i < hierarchy.steps.size(); i++) {
            FilterState.Layer layer = before.layers().get(i);
            NormalMoments forecast = layer.lags().forecast();
            VarianceNodes nodes = hierarchy.steps.get(i).nodes();
            state.set(hierarchy.starts.get(i), new ScalarBelief(forecast.mean(), Math.sqrt(forecast.variance())));
            nodes.carry(state, layer.volatility());
            if (i > 0) {
                nodes.anticipate(state, control -> 0);
            }
        }
        if (hierarchy.noise != null) {
            hierarchy.noise.nodes().carry(state, Objects.requireNonNull(before.noise()));
        }
        Taken taken = solve(state, before);
        if (!Double.isFinite(taken.freeEnergy())) {
            throw new NotPositiveDefiniteException();
        }
        return taken;
    }

    /** Runs the graph from a state that holds its priors. */
    abstract Taken solve(State state, FilterState before);

    /** The way up from a layer whose chain is up to date: at each, the site, the layer above and the parameters. */
    final List<Slot<?>> upwardsFrom(int lowest, Updates updates) {
        List<Slot<?>> order = new ArrayList<>();
        for (int layer = lowest; layer < hierarchy.steps.size(); layer++) {
            ControlledVariance variance = hierarchy.steps.get(layer);
            ChainNode<?, ?> above = variance.above();
            if (above != null) {
                ControlledVariance next = hierarchy.steps.get(layer + 1);
                // If the last sweep changed the variance of that layer's own step, the site's cavity is stale.
                if (updates == Updates.REPEATED
                        && (next.above() != null || !next.nodes().isFixed())) {
                    order.add(above);
                }
                order.addAll(List.of(variance, above));
            }
            order.addAll(variance.nodes().switching());
            order.addAll(variance.nodes().learned());
        }
        return order;
    }

    /** What is carried to the next step, given the level's part of it. */
    final FilterState read(State state, FilterState before, FilterState.Layer level) {
        List<FilterState.Layer> layers = new ArrayList<>(hierarchy.steps.size());
        layers.add(level);
        for (int i = 1; i < hierarchy.steps.size(); i++) {
            NormalMoments value = NormalMoments.of(state.get(hierarchy.chains.get(i)), 1);
            double variance = layers.get(i - 1).volatility().narrowed(value.variance());
            layers.add(layer(state, before, i, new NormalMoments(value.mean(), variance)));
        }
        return new FilterState(
                layers,
                hierarchy.noise == null
                        ? null
                        : hierarchy.noise.nodes().read(state).apply(0));
    }

    /** One layer's part, given its new value. */
    final FilterState.Layer layer(State state, FilterState before, int index, NormalMoments value) {
        ControlledVariance step = hierarchy.steps.get(index);
        Lags lags = before.layers().get(index).lags();
        return new FilterState.Layer(
                lags.isWalk()
                        ? Lags.walk(value)
                        : lags.advanced(value, 1 / step.precisions(state)[0], /* learning= */ true),
                step.nodes().read(state).apply(0));
    }
}
