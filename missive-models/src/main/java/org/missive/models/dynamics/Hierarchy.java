package org.missive.models.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.chain.BandedGaussian;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.schedule.Schedule;

/** The factor graph of a tracker over a whole series, and the order in which it is swept. */
final class Hierarchy implements Extrapolation.Plain {
    final List<BandedNode> chains = new ArrayList<>();
    final List<ControlledVariance> steps = new ArrayList<>();
    final @Nullable ControlledVariance noise;
    final @Nullable BandedNode coefficients;
    private final Scheme scheme;
    final FactorGraph graph;
    private final List<SiteFragment<Sites>> sites = new ArrayList<>();
    final List<Parameter> learned = new ArrayList<>();
    private final Schedule toParameters;
    private final Schedule toStates;
    private final Schedule toOthers;

    /** The values have had their centre taken off. */
    Hierarchy(Scheme scheme, double[] values) {
        this.scheme = scheme;
        Tracker tracker = scheme.tracker();
        List<Fragment> fragments = new ArrayList<>();
        List<Slot<?>> first = new ArrayList<>();
        for (int layer = 0; layer < tracker.layers; layer++) {
            BandedNode chain = new BandedNode(values.length + tracker.lags(layer), tracker.lags(layer));
            chains.add(tracker.factorization == Factorization.MEAN_FIELD ? chain.factorized(1) : chain);
            fragments.add(new StartPrior(chains.get(layer), tracker.lags(layer), scheme.start(layer)));
        }
        coefficients = tracker.order > 0 ? new BandedNode(tracker.order, tracker.order - 1) : null;
        if (coefficients != null) {
            fragments.add(new StartPrior(coefficients, tracker.order, Scheme.COEFFICIENT));
            first.add(coefficients);
        }
        for (int layer = 0; layer < tracker.layers; layer++) {
            Residuals residuals = layer == 0 && coefficients != null
                    ? new AutoregressiveSteps(chains.get(0), coefficients)
                    : new WalkSteps(chains.get(layer));
            BandedNode above = layer + 1 < tracker.layers ? chains.get(layer + 1) : null;
            steps.add(new ControlledVariance(residuals, values.length, scheme.steps(layer), above, scheme));
        }
        List<ControlledVariance> variances = new ArrayList<>(steps);
        if (tracker.binary) {
            noise = null;
            sites.add(new ProbitReadings(chains.get(0), values));
            fragments.addAll(sites);
        } else {
            noise = new ControlledVariance(
                    new Readings(chains.get(0), values), values.length, scheme.noise(), null, scheme);
            variances.add(noise);
        }
        for (ControlledVariance variance : variances) {
            fragments.add(variance);
            fragments.addAll(variance.parameters());
            variance.parameters().stream().filter(each -> !each.known()).forEach(learned::add);
            if (variance.regimes != null) {
                fragments.add(variance.regimes);
                first.addAll(List.of(variance.regimes.path, variance.regimes.matrix));
            }
            if (variance.above != null) {
                sites.add(variance);
            }
        }
        graph = new FactorGraph(fragments, List.of());
        toOthers = Schedule.of(graph, first);
        first.addAll(learned);
        toParameters = Schedule.of(graph, first);
        List<Slot<?>> then = new ArrayList<>(chains);
        Collections.reverse(then);
        then.addAll(0, sites);
        toStates = Schedule.of(graph, then);
    }

    /** Completes a state in which the parameters have been placed, with the level near a guess at its path. */
    void settle(State state, double[] path) {
        updateChains(state, 1);
        if (coefficients != null) {
            double step = scheme.scale().step();
            state.set(chains.get(0), chains.get(0).independent(path, 0.01 * step * step));
            graph.update(coefficients, state);
        }
        updateChains(state, 0);
    }

    @Override
    public void sweep(State state, double length) {
        toParameters.sweep(state, length);
        for (int layer = 0; layer < steps.size(); layer++) {
            slide(layer, state);
        }
        toStates.sweep(state, length);
    }

    /** The same schedule with the couplings and log variances held where they are. */
    Extrapolation.Plain withParametersHeld() {
        return new Extrapolation.Plain() {
            @Override
            public void sweep(State state, double length) {
                toOthers.sweep(state, length);
                toStates.sweep(state, length);
            }

            @Override
            public double objective(State state) {
                return Hierarchy.this.objective(state);
            }

            @Override
            public boolean bounded() {
                return Hierarchy.this.bounded();
            }

            @Override
            public double[] position(State state) {
                return Hierarchy.this.position(state);
            }

            @Override
            public State blend(List<State> states, double[] weights) {
                return Hierarchy.this.blend(states, weights);
            }
        };
    }

    /** No fragment's term needs a fresh site, so this is the graph's own bound. */
    @Override
    public double objective(State state) {
        return graph.bound(state);
    }

    @Override
    public boolean bounded() {
        return toStates.bounded();
    }

    @Override
    public double[] position(State state) {
        DoubleStream.Builder position = DoubleStream.builder();
        learned.forEach(parameter -> position.add(state.get(parameter).mean()));
        if (coefficients != null) {
            Arrays.stream(state.get(coefficients).means(0, coefficients.size())).forEach(position);
        }
        for (BandedNode chain : chains.subList(1, chains.size())) {
            BandedGaussian belief = state.get(chain);
            double weight = 1 / Math.sqrt(chain.size());
            IntStream.range(0, chain.size()).forEach(t -> position.add(weight * belief.mean(t)));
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
        BandedNode node = coefficients;
        if (node != null) {
            blended.set(
                    node,
                    blended.get(node)
                            .movedTo(Extrapolation.sum(
                                    states, weights, state -> state.get(node).means(0, node.size()))));
        }
        for (SiteFragment<Sites> site : sites) {
            blended.set(
                    site,
                    Sites.blend(states.stream().map(state -> state.get(site)).toList(), weights));
        }
        updateChains(blended, 0);
        return blended;
    }

    private void updateChains(State state, int lowest) {
        for (int layer = chains.size() - 1; layer >= lowest; layer--) {
            graph.update(chains.get(layer), state);
        }
    }

    /**
     * Raising ω by κc and lowering the layer above by c changes only their priors. Single updates creep along that
     * ridge, so this goes straight to its top.
     */
    private void slide(int layer, State state) {
        ControlledVariance variance = steps.get(layer);
        BandedNode above = variance.above;
        if (above == null
                || variance.offsets.stream().anyMatch(Parameter::known)
                || !variance.couplings.stream().allMatch(Parameter::known)) {
            return;
        }
        BandedGaussian upper = state.get(above);
        ScalarBelief start = scheme.start(layer + 1);
        double curvature = 1 / (start.sd() * start.sd());
        double slope = (upper.mean(0) - start.mean()) * curvature;
        List<Control> controls = variance.controls(state);
        for (int k = 0; k < controls.size(); k++) {
            ScalarBelief prior = variance.offsets.get(k).prior();
            double rate = controls.get(k).coupling().mean() / prior.sd();
            slope -= rate * (controls.get(k).offset().mean() - prior.mean()) / prior.sd();
            curvature += rate * rate;
        }
        double move = slope / curvature;
        for (int k = 0; k < controls.size(); k++) {
            state.set(
                    variance.offsets.get(k),
                    new ScalarBelief(
                            controls.get(k).meanLog(move),
                            controls.get(k).offset().sd()));
        }
        state.set(
                above,
                upper.movedTo(Arrays.stream(upper.means(0, upper.size()))
                        .map(mean -> mean - move)
                        .toArray()));
        Sites old = state.get(variance);
        state.set(variance, new Sites(Vectors.along(old.shift(), -move, old.precision()), old.precision()));
    }
}
