package org.missive.models.internal.volatility;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.chain.MarkovBelief;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;

/** The unknowns of one variance over so many steps: each regime's κ and ω, the path of regimes and its matrix. */
public final class VarianceNodes {
    final Supplied<Volatility> prior;
    final @Nullable RegimeChain regimes;
    final int steps;
    final boolean hard;
    private final List<Parameter> couplings = new ArrayList<>();
    private final List<Parameter> offsets = new ArrayList<>();
    private final List<Parameter> learned;
    private final boolean known;

    /** If the regimes are hard, each step is wholly in one. */
    public VarianceNodes(Volatility first, int steps, boolean hard) {
        this.prior = new Supplied<>(first);
        this.steps = steps;
        this.hard = hard;
        for (int k = 0; k < first.regimes(); k++) {
            int regime = k;
            couplings.add(new Parameter(prior, all -> all.controls()[regime].coupling()));
            offsets.add(new Parameter(prior, all -> all.controls()[regime].offset()));
        }
        learned = Stream.concat(offsets.stream(), couplings.stream())
                .filter(each -> !each.known())
                .toList();
        known = learned.isEmpty();
        regimes = first.regimes() > 1 ? new RegimeChain(prior, steps, hard) : null;
    }

    public List<Parameter> couplings() {
        return couplings;
    }

    public List<Parameter> offsets() {
        return offsets;
    }

    /** The offsets and couplings that are not known. The others are in no graph. */
    public List<Parameter> learned() {
        return learned;
    }

    /** The path of regimes and its matrix, if there are several regimes. */
    public List<Node<?, ?>> switching() {
        return regimes == null ? List.of() : List.of(regimes.path, regimes.matrix);
    }

    /** Whether there is nothing to learn. */
    public boolean isFixed() {
        return known && regimes == null;
    }

    /** The priors. */
    public List<Fragment> fragments() {
        List<Fragment> fragments = new ArrayList<>(learned);
        if (regimes != null) {
            fragments.add(regimes);
        }
        return fragments;
    }

    /** Each regime's beliefs. The array must not be changed. */
    public Control[] controls(State state) {
        if (known) {
            return prior.initial().controls();
        }
        Control[] controls = new Control[offsets.size()];
        for (int k = 0; k < controls.length; k++) {
            controls[k] = new Control(state.get(couplings.get(k)), state.get(offsets.get(k)));
        }
        return controls;
    }

    /** The beliefs at each step, counted from 0. The function keeps nothing of the state. */
    public IntFunction<Volatility> read(State state) {
        Volatility first = prior.initial();
        Control[] controls = controls(state);
        if (regimes == null) {
            Volatility steady = new Volatility(controls, first.floor(), first.shares(), first.transitions());
            return step -> steady;
        }
        MarkovBelief path = state.get(regimes.path);
        Transitions matrix = state.get(regimes.matrix);
        return step -> new Volatility(controls, first.floor(), Volatility.sharesAt(path, step + 1), matrix);
    }

    /** Makes the beliefs that the last step left the priors of a graph of one step, and starts the parameters there. */
    public void carry(State state, Volatility carried) {
        if (!isFixed()) {
            state.set(prior, carried);
            for (Parameter parameter : learned) {
                state.set(parameter, parameter.prior(state));
            }
        }
    }

    /** Starts the regimes of one step at their forecast, weighed by a guess at each one's log evidence. */
    public void anticipate(State state, ToDoubleFunction<Control> logEvidence) {
        if (regimes != null) {
            Volatility carried = state.get(prior);
            state.set(
                    regimes.path,
                    carried.move(
                            Stream.of(carried.controls())
                                    .mapToDouble(logEvidence)
                                    .toArray(),
                            Volatility.Assignment.SOFT));
            state.set(regimes.matrix, carried.transitions());
        }
    }
}
