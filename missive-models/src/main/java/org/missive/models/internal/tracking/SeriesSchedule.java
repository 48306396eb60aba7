package org.missive.models.internal.tracking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.chain.ChainNode;
import org.missive.core.internal.chain.WalkNode;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.schedule.Extrapolation;
import org.missive.core.internal.schedule.Schedule;
import org.missive.models.internal.volatility.Control;
import org.missive.models.internal.volatility.ControlledVariance;
import org.missive.models.internal.volatility.Parameter;
import org.missive.models.internal.volatility.Sites;

/** The order in which a whole series is swept, and how its states are combined to extrapolate. */
final class SeriesSchedule implements Extrapolation.Plain {
    /** What becomes of the parameters in a sweep. */
    enum Parameters {
        HELD,
        LEARNED
    }

    private final Hierarchy hierarchy;
    private final boolean held;
    private final List<Parameter> learned;
    private final List<SiteFragment<Sites>> sites = new ArrayList<>();
    private final Schedule toParameters;
    private final Schedule toStates;

    /** If the parameters are held, the couplings and log variances stay where they are. */
    SeriesSchedule(Hierarchy hierarchy, Parameters treatment) {
        this.hierarchy = hierarchy;
        this.held = treatment == Parameters.HELD;
        learned = hierarchy.learned();
        List<Slot<?>> first = new ArrayList<>(hierarchy.coefficients());
        hierarchy.steps.forEach(variance -> first.addAll(variance.nodes().switching()));
        first.addAll(treatment == Parameters.HELD ? List.of() : learned);
        toParameters = hierarchy.schedule(first);
        if (hierarchy.probit != null) {
            sites.add(hierarchy.probit);
        }
        sites.addAll(hierarchy.steps.subList(0, hierarchy.steps.size() - 1));
        List<Slot<?>> then = new ArrayList<>(hierarchy.chains);
        Collections.reverse(then);
        then.addAll(0, sites);
        toStates = hierarchy.schedule(then);
    }

    @Override
    public void sweep(State state, double length) {
        toParameters.sweep(state, length);
        for (int layer = 0; layer < hierarchy.steps.size() && !held; layer++) {
            slide(layer, state);
        }
        toStates.sweep(state, length);
    }

    @Override
    public double objective(State state) {
        return toStates.objective(state);
    }

    @Override
    public boolean bounded() {
        return toStates.bounded();
    }

    @Override
    public double[] position(State state) {
        DoubleStream.Builder position = DoubleStream.builder();
        learned.forEach(parameter -> position.add(state.get(parameter).mean()));
        hierarchy
                .coefficients()
                .forEach(node -> Arrays.stream(means(state, node)).forEach(position));
        for (ChainNode<?, ?> chain : hierarchy.chains.subList(1, hierarchy.chains.size())) {
            Arrays.stream(Vectors.scaled(1 / Math.sqrt(chain.size()), means(state, chain)))
                    .forEach(position);
        }
        return position.build().toArray();
    }

    @Override
    public State blend(List<State> states, double[] weights) {
        State blended = states.get(states.size() - 1).copy();
        for (Parameter parameter : learned) {
            double[] mean = Extrapolation.sum(
                    states, weights, state -> new double[] {state.get(parameter).mean()});
            blended.set(
                    parameter, new ScalarBelief(mean[0], blended.get(parameter).sd()));
        }
        for (BandedNode node : hierarchy.coefficients()) {
            node.move(blended, Extrapolation.sum(states, weights, state -> means(state, node)));
        }
        for (SiteFragment<Sites> site : sites) {
            blended.set(
                    site,
                    Sites.blend(states.stream().map(state -> state.get(site)).toList(), weights));
        }
        hierarchy.updateChains(blended, 0);
        return blended;
    }

    /**
     * Raising ω by κc and lowering a walk above by c changes only their priors. Single updates creep along that
     * ridge, so this goes straight to its top.
     */
    private void slide(int layer, State state) {
        ControlledVariance variance = hierarchy.steps.get(layer);
        List<Parameter> offsets = variance.nodes().offsets();
        if (!(variance.above() instanceof WalkNode above)
                || !variance.nodes().learned().equals(offsets)) {
            return;
        }
        ScalarBelief start = state.get(hierarchy.starts.get(layer + 1));
        double curvature = 1 / (start.sd() * start.sd());
        double slope = (state.get(above).mean(0) - start.mean()) * curvature;
        Control[] controls = variance.nodes().controls(state);
        for (int k = 0; k < controls.length; k++) {
            ScalarBelief prior = offsets.get(k).prior();
            double rate = controls[k].coupling().mean() / prior.sd();
            slope -= rate * (controls[k].offset().mean() - prior.mean()) / prior.sd();
            curvature += rate * rate;
        }
        double move = slope / curvature;
        for (int k = 0; k < controls.length; k++) {
            state.set(
                    offsets.get(k),
                    new ScalarBelief(
                            controls[k].meanLog(move), controls[k].offset().sd()));
        }
        above.move(
                state,
                Arrays.stream(means(state, above)).map(mean -> mean - move).toArray());
        Sites old = state.get(variance);
        state.set(variance, new Sites(Vectors.along(old.shift(), -move, old.precision()), old.precision()));
    }

    private static double[] means(State state, ChainNode<?, ?> chain) {
        return state.get(chain).means(0, chain.size());
    }
}
