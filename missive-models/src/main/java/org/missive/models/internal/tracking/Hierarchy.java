package org.missive.models.internal.tracking;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.chain.ChainNode;
import org.missive.core.internal.chain.WalkNode;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.schedule.Schedule;
import org.missive.models.dynamics.Factorization;
import org.missive.models.internal.volatility.AutoregressiveSteps;
import org.missive.models.internal.volatility.ControlledVariance;
import org.missive.models.internal.volatility.Parameter;
import org.missive.models.internal.volatility.ProbitReadings;
import org.missive.models.internal.volatility.Readings;
import org.missive.models.internal.volatility.ResidualSeries;
import org.missive.models.internal.volatility.StartPrior;
import org.missive.models.internal.volatility.Supplied;
import org.missive.models.internal.volatility.VarianceNodes;
import org.missive.models.internal.volatility.Volatility;
import org.missive.models.internal.volatility.WalkSteps;

/** The factor graph of a tracker over some steps: a whole series for the smoother, and one for the filter. */
final class Hierarchy {
    /** The observations, less their centre. */
    final Supplied<double[]> values;

    /** Each layer's start, chain and steps, from the level up. */
    final List<Supplied<ScalarBelief>> starts = new ArrayList<>();

    final List<ChainNode<?, ?>> chains = new ArrayList<>();
    final List<ControlledVariance> steps = new ArrayList<>();

    /** One of these two reads the observations. */
    final @Nullable ControlledVariance noise;

    final @Nullable ProbitReadings probit;

    /** The steps of the layers that are autoregressions. */
    final Map<Integer, AutoregressiveSteps> autoregressions = new TreeMap<>();

    final FactorGraph graph;
    private final List<List<Fragment>> layers = new ArrayList<>();

    /** Each layer has so many lags, or with none is a random walk. */
    Hierarchy(Scheme scheme, double[] observations, List<Integer> orders) {
        int count = observations.length;
        TrackerSettings.Method method = scheme.method();
        values = new Supplied<>(observations);
        List<Fragment> fragments = new ArrayList<>();
        List<ResidualSeries> residuals = new ArrayList<>();
        for (int order : orders) {
            if (order == 0) {
                WalkNode walk = new WalkNode(count, method.factorization() == Factorization.MEAN_FIELD);
                chains.add(walk);
                residuals.add(new WalkSteps(walk));
            } else {
                AutoregressiveSteps lagged = new AutoregressiveSteps(count, order);
                autoregressions.put(chains.size(), lagged);
                chains.add(lagged.chain());
                residuals.add(lagged);
                fragments.add(new StartPrior(lagged.coefficients(), order, new Supplied<>(Scheme.COEFFICIENT)));
            }
        }
        for (int layer = 0; layer < chains.size(); layer++) {
            ChainNode<?, ?> chain = chains.get(layer);
            starts.add(new Supplied<>(scheme.start(layer)));
            steps.add(new ControlledVariance(
                    residuals.get(layer),
                    new VarianceNodes(scheme.steps(layer), count, method.hard()),
                    layer + 1 < chains.size() ? chains.get(layer + 1) : null,
                    method.rule()));
            List<Fragment> own = withPriors(steps.get(layer));
            own.add(new StartPrior(chain, chain.size() - count, starts.get(layer)));
            layers.add(own);
            fragments.addAll(own);
        }
        Volatility prior = scheme.noise();
        noise = prior == null
                ? null
                : new ControlledVariance(
                        new Readings(chains.get(0), values),
                        new VarianceNodes(prior, count, /* hard= */ false),
                        null,
                        method.rule());
        probit = noise == null ? new ProbitReadings(chains.get(0), values) : null;
        fragments.addAll(noise == null ? List.of(Objects.requireNonNull(probit)) : withPriors(noise));
        graph = new FactorGraph(fragments, List.of());
    }

    /** The fragments of the layers above the level. */
    Stream<Fragment> aboveLevel() {
        return layers.stream().skip(1).flatMap(List::stream);
    }

    /** The couplings and log variances that are not known. */
    List<Parameter> learned() {
        return Stream.concat(steps.stream(), Stream.ofNullable(noise))
                .flatMap(variance -> variance.nodes().learned().stream())
                .toList();
    }

    /** The coefficients of the autoregressions. */
    List<BandedNode> coefficients() {
        return autoregressions.values().stream()
                .map(AutoregressiveSteps::coefficients)
                .toList();
    }

    /** A sweep in a given order. No fragment's term needs a fresh site, so its objective is the graph's own bound. */
    Schedule schedule(List<? extends Slot<?>> order) {
        Schedule inOrder = Schedule.of(graph, order);
        boolean bounded = inOrder.bounded();
        return new Schedule() {
            @Override
            public void sweep(State state, double length) {
                inOrder.sweep(state, length);
            }

            @Override
            public double objective(State state) {
                return graph.bound(state);
            }

            @Override
            public boolean bounded() {
                return bounded;
            }
        };
    }

    /** Updates the chains from the top down to a given layer. */
    void updateChains(State state, int lowest) {
        for (int layer = chains.size() - 1; layer >= lowest; layer--) {
            graph.update(chains.get(layer), state);
        }
    }

    private static List<Fragment> withPriors(ControlledVariance variance) {
        List<Fragment> fragments = variance.nodes().fragments();
        fragments.add(variance);
        return fragments;
    }
}
