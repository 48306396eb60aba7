package org.missive.models.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.DensityIntegration;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.schedule.Sweeps;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.belief.GaussianField;
import org.missive.models.internal.belief.SampledField;
import org.missive.models.internal.belief.Scalars;
import org.missive.models.internal.belief.Tallied;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.factor.CompiledGraph;
import org.missive.models.internal.term.Columns;

/**
 * Integrates over a few scalars, such as variance components, of which mean field is far too sure. Each is held at a
 * point while the rest of the graph is solved, and the solutions are mixed with the weights that their objectives give.
 */
final class Conditioning {
    private static final int MOST_SCALARS = 8; // importance sampling fails in more dimensions
    private static final int LARGEST_PLATE = 4; // entries of a variable that is integrated as a whole

    /** In the units of {@link CompiledGraph#work()}: a few seconds. It is never measured, so results do not depend on the machine. */
    private static final double BUDGET = 1.5e8;

    private static final double MOST_NUMBERS = 2e7; // that all the points' states hold: about 160 MB
    private static final double LEAST_WEIGHT = 1e-9; // of a point that is worth keeping
    private static final Sweeps.Goal GOAL = new Sweeps.Goal(1e-4, 200, Progress.SILENT);

    private final Updater updater;
    private final State centre;
    private final List<Scalars> held;
    private final List<Unknown<?, ?>> rest;
    private final Map<List<Double>, Run> solved = new ConcurrentHashMap<>();

    /** Solved states with their weights, and the names of what was integrated. */
    record Mixture(List<State> states, double[] weights, double logEvidence, List<String> names) {}

    private Conditioning(Updater updater, State centre, List<Scalars> held) {
        this.updater = updater;
        this.centre = centre;
        this.held = held;
        this.rest = updater.compiled().order().stream()
                .filter(node -> !held.contains(node))
                .toList();
    }

    /** Null if there is nothing to integrate, or if it would cost too much, which is then said in a note. */
    static @Nullable Mixture run(Updater updater, State centre, SolverSettings settings, List<String> notes) {
        List<Scalars> held = choose(updater.compiled(), settings);
        if (held.isEmpty()) {
            return null;
        }
        String names = Words.list(names(held));
        try {
            Mixture mixture = new Conditioning(updater, centre, held).integrate(settings);
            if (mixture == null) {
                notes.add("the model is too large to integrate over " + names
                        + "; their mean-field intervals may be too narrow");
            }
            return mixture;
        } catch (NotPositiveDefiniteException failed) {
            notes.add("integrating over " + names + " failed; their mean-field intervals may be too narrow");
            return null;
        }
    }

    private static List<String> names(List<Scalars> held) {
        return held.stream()
                .map(node -> node.latent().statement().name())
                .distinct()
                .toList();
    }

    /** The smallest plates of scalars that share a factor with another unknown. One that shares none is exact already. */
    private static List<Scalars> choose(CompiledGraph compiled, SolverSettings settings) {
        if (!settings.rules().points().isEmpty()
                || compiled.order().stream().anyMatch(SampledField.class::isInstance)) {
            return List.of();
        }
        Set<Node<?, ?>> coupled = new HashSet<>();
        for (Fragment fragment :
                compiled.graph().fragments().subList(0, compiled.places().size())) {
            List<Edge<?>> edges = fragment.edges();
            edges.stream()
                    .map(Edge::node)
                    .filter(node -> edges.size() > 1
                            || (node instanceof Scalars own
                                    && own.latent().size() > 1
                                    && compiled.wiring().isGuarded(node)))
                    .forEach(coupled::add);
        }
        List<Scalars> held = new ArrayList<>();
        int dimension = 0;
        for (Scalars node : compiled.order().stream()
                .filter(Scalars.class::isInstance)
                .map(Scalars.class::cast)
                .sorted(Comparator.comparingInt(one -> one.latent().size()))
                .toList()) {
            int size = node.latent().size();
            if (coupled.contains(node)
                    && !node.latent().inBranch()
                    && size <= LARGEST_PLATE
                    && dimension + size <= MOST_SCALARS) {
                held.add(node);
                dimension += size;
            }
        }
        return held;
    }

    private @Nullable Mixture integrate(SolverSettings settings) {
        double[] low = coordinates(0.16);
        double[] middle = coordinates(0.5);
        double[] spreads = Vectors.scaled(0.5, Vectors.along(coordinates(0.84), -1, low));
        CompiledGraph compiled = updater.compiled();
        double numbers = compiled.order().stream()
                .mapToDouble(node -> node instanceof GaussianField field
                        ? 4.0 * field.footprint()
                        : node instanceof Tallied<?> tallied ? 3.0 * tallied.statistics() : 0)
                .sum();
        int affordable = (int) Math.min(BUDGET / (2 * compiled.work()), MOST_NUMBERS / numbers);
        if (!DensityIntegration.isWorthwhile(middle.length, affordable)) {
            return null;
        }
        affordable = (int) Math.min(affordable, BUDGET / (solve(low).outcome().sweeps() * compiled.work()));
        if (!DensityIntegration.isWorthwhile(middle.length, affordable)) {
            return null;
        }
        settings.goal().progress().report("integrating", 0);
        Workers workers = settings.rules().workers();
        DensityIntegration.Result result = DensityIntegration.run(
                this::logValue, middle, spreads, affordable, settings.rules().seed(), workers);
        List<Run> runs = workers.map(
                result.points().size(), point -> solve(result.points().get(point)));
        int[] kept = IntStream.range(0, runs.size())
                .filter(point -> result.weights()[point] > LEAST_WEIGHT
                        && Double.isFinite(runs.get(point).objective()))
                .boxed()
                .sorted(Comparator.comparingDouble(point -> result.points().get(point)[0]))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] weights = Columns.gather(result.weights(), kept);
        settings.goal().progress().report("integrating", 1);
        return new Mixture(
                Arrays.stream(kept).mapToObj(point -> runs.get(point).state()).toList(),
                Vectors.scaled(1 / Vectors.sum(weights), weights),
                result.logMass(),
                names(held));
    }

    private double[] coordinates(double probability) {
        return held.stream()
                .flatMapToDouble(node -> IntStream.range(0, node.latent().size())
                        .mapToDouble(entry -> node.interval(entry)
                                .coordinate(
                                        node.marginal(centre.get(node), entry).quantile(probability))))
                .toArray();
    }

    private double logValue(double[] coordinates) {
        double logValue = solve(coordinates).objective();
        int at = 0;
        for (Scalars node : held) {
            for (int entry = 0; entry < node.latent().size(); entry++) {
                logValue += node.interval(entry).logJacobian(coordinates[at++]);
            }
        }
        return Double.isNaN(logValue) ? Double.NEGATIVE_INFINITY : logValue;
    }

    private Run solve(double[] coordinates) {
        List<Double> key = Arrays.stream(coordinates).boxed().toList();
        Run run = solved.get(key);
        if (run == null) {
            State start = centre.copy();
            int first = 0;
            for (Scalars node : held) {
                int from = first;
                start.set(
                        node,
                        node.at(IntStream.range(0, node.latent().size())
                                .mapToDouble(entry -> node.interval(entry).value(coordinates[from + entry]))
                                .toArray()));
                first += node.latent().size();
            }
            try {
                run = new PatternSearchSweeps(
                                updater, List.of(), rest, updater.compiled().sites())
                        .run(start, GOAL);
            } catch (BadInputException impossible) {
                run = new Run(start, Double.NEGATIVE_INFINITY, List.of(), new Outcome.NotConverged(1, 0));
            }
            solved.put(key, run);
        }
        return run;
    }
}
