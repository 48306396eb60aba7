package org.missive.models.internal.statespace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;
import org.jspecify.annotations.Nullable;
import org.missive.core.Progress;
import org.missive.core.internal.chain.BandedGaussian;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.InverseWishartPrior;
import org.missive.core.internal.schedule.Extrapolation;
import org.missive.core.internal.schedule.Schedule;
import org.missive.core.internal.schedule.Sweeps;
import org.missive.models.internal.series.Computed;
import org.missive.models.internal.series.Scale;

/** The factor graph of a state space over some observations, and the order in which it is swept. */
public final class LinearSystem implements Extrapolation.Plain {
    private static final int MOST_SWEEPS = 2000; // beyond this the fit is reported as not converged
    private static final double TOLERANCE = 1e-4; // log evidence: a hundredth of a standard deviation
    private static final double START_SPREAD = 100; // in typical changes of the state, so it is vague

    /** The share of a typical squared change that is the scale of a default prior. */
    private static final double PRIOR_SHARE = 0.01;

    private final LinearModel model;
    private final LinearSteps steps;
    private final CovarianceNode observationNoise;
    private final List<CovarianceNode> learned = new ArrayList<>();
    private final List<Fragment> fragments = new ArrayList<>();
    private final State start = new State();
    private final FactorGraph graph;
    private final Schedule schedule;

    private LinearSystem(LinearModel model, double[][] observations) {
        this.model = model;
        int states = model.states();
        List<Scale> scales = IntStream.range(0, model.observation().getRowDimension())
                .mapToObj(j -> Scale.ofWalk(
                        Stream.of(observations).mapToDouble(row -> row[j]).toArray()))
                .toList();
        double[] changes = scales.stream()
                .mapToDouble(scale -> scale.step() * scale.step())
                .toArray();
        double[] stateChanges = IntStream.range(0, states)
                .mapToDouble(k -> stateChange(k, changes))
                .toArray();
        BandedNode whole = BandedNode.ofStates(observations.length + 1, states);
        BandedNode chain = model.method().meanField() ? whole.factorized(states) : whole;
        RealVector first =
                new ArrayRealVector(scales.stream().mapToDouble(Scale::centre).toArray());
        StateBelief prior = Objects.requireNonNullElseGet(
                model.start(),
                () -> new StateBelief(
                        new SingularValueDecomposition(model.observation().multiply(model.transition()))
                                .getSolver()
                                .solve(first),
                        Dense.square(Matrices.diagonal(Vectors.scaled(START_SPREAD * START_SPREAD, stateChanges)))));
        steps = new LinearSteps(
                model,
                chain,
                new PointNode<>(prior),
                new PointNode<>(model.transition()),
                noise(model.stateNoise(), stateChanges, observations.length));
        observationNoise = noise(model.observationNoise(), changes, observations.length);
        fragments.add(steps);
        addReadings(observations);
        graph = new FactorGraph(fragments, List.of());
        List<Slot<?>> order = new ArrayList<>(learned);
        if (model.method().learnsTransition()) {
            order.add(0, steps.transition());
        }
        if (model.method().learnsStart()) {
            order.add(steps.start());
        }
        order.add(chain);
        schedule = Schedule.of(graph, order);
    }

    /** The states given all observations, with what was learned. */
    public static LinearPath smooth(LinearModel model, double[][] observations) {
        Stream.of(observations).forEach(model::check);
        return new LinearSystem(model, observations).solve();
    }

    private LinearPath solve() {
        try {
            graph.update(steps.chain(), start);
        } catch (NotPositiveDefiniteException e) {
            throw Scale.beyondRange(e);
        }
        Run run = Sweeps.run(new Extrapolation(this), start, new Sweeps.Goal(TOLERANCE, MOST_SWEEPS, Progress.SILENT));
        State end = run.state();
        BandedGaussian chain = end.get(steps.chain());
        int states = model.states();
        LinearModel fitted = new LinearModel(
                end.get(steps.transition()).value(),
                model.observation(),
                Noise.of(end.get(steps.noise())),
                Noise.of(end.get(observationNoise)),
                end.get(steps.start()).value(),
                model.method());
        List<StateBelief> path =
                new Computed<>(chain.size() / states - 1, t -> StateBelief.of(chain, (t + 1) * states, states));
        return new LinearPath(fitted, path, path.get(path.size() - 1), -objective(end), run.outcome());
    }

    @Override
    public void sweep(State state, double length) {
        schedule.sweep(state, length);
    }

    /** A noise that is known is no unknown of the model, so its point mass has no entropy. */
    @Override
    public double objective(State state) {
        return graph.bound(state)
                - Stream.of(steps.noise(), observationNoise)
                        .filter(node -> !learned.contains(node))
                        .mapToDouble(node -> state.get(node).entropy())
                        .sum();
    }

    @Override
    public boolean bounded() {
        return true;
    }

    @Override
    public double[] position(State state) {
        return learned.stream()
                .flatMapToDouble(node -> Arrays.stream(node.coordinates(state.get(node))))
                .toArray();
    }

    @Override
    public State blend(List<State> states, double[] weights) {
        State blended = states.get(states.size() - 1).copy();
        for (CovarianceNode node : learned) {
            blended.set(
                    node,
                    node.moved(
                            blended.get(node),
                            Extrapolation.sum(states, weights, state -> node.coordinates(state.get(node)))));
        }
        graph.update(steps.chain(), blended);
        return blended;
    }

    /** The squared change of a state that the series allow; for a state that none shows, that of the calmest series. */
    private double stateChange(int state, double[] changes) {
        double[] loadings = model.observation().getColumn(state);
        return IntStream.range(0, changes.length)
                .filter(j -> loadings[j] != 0)
                .mapToDouble(j -> changes[j] / (loadings[j] * loadings[j]))
                .min()
                .orElse(Arrays.stream(changes).min().orElseThrow());
    }

    /** A noise starts from the changes in the rows, unless its prior holds about as much as they do. */
    private CovarianceNode noise(@Nullable Noise given, double[] changes, int rows) {
        CovarianceNode node = new CovarianceNode(changes.length, 1);
        if (given != null && given.known()) {
            start.set(node, CovarianceBelief.point(Dense.flat(given.scale())));
            return node;
        }
        start.set(
                node,
                CovarianceBelief.point(
                        given != null && 2 * given.degreesOfFreedom() > rows
                                ? Dense.flat(given.centre())
                                : Matrices.diagonal(Vectors.scaled(1.0 / 3, changes))));
        learned.add(node);
        fragments.add(
                given != null
                        ? new InverseWishartPrior(node, given.degreesOfFreedom(), Dense.flat(given.scale()))
                        : new InverseWishartPrior(
                                node, changes.length - 0.5, Matrices.diagonal(Vectors.scaled(PRIOR_SHARE, changes))));
        return node;
    }

    private void addReadings(double[][] observations) {
        Map<String, List<Integer>> patterns = IntStream.range(0, observations.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        t -> Arrays.toString(Dense.seen(observations[t])), TreeMap::new, Collectors.toList()));
        for (List<Integer> alike : patterns.values()) {
            int[] seen = Dense.seen(observations[alike.get(0)]);
            if (seen.length > 0) {
                int[] places = alike.stream().mapToInt(Integer::intValue).toArray();
                double[][] values = alike.stream()
                        .map(t -> Dense.pick(observations[t], seen).toArray())
                        .toArray(double[][]::new);
                fragments.add(
                        new LinearReadings(model.observation(), steps.chain(), observationNoise, seen, places, values));
            }
        }
    }
}
