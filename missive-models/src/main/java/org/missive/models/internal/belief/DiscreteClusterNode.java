package org.missive.models.internal.belief;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.discrete.ContradictionException;
import org.missive.core.internal.discrete.DiscreteBelief;
import org.missive.core.internal.discrete.LogTables;
import org.missive.core.internal.discrete.Network;
import org.missive.core.internal.discrete.Propagation;
import org.missive.core.internal.discrete.SumProduct;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.term.Ints;
import org.missive.models.internal.term.Simulation;
import org.missive.models.planning.Chances;

/**
 * Discrete entries that tables tie together, with sum-product among them: by a junction tree, or loopy.
 *
 * <p>A loose table reads entries of one tree but is left out of the belief's structure: the second case of structured
 * message passing in Winn (2003), "Variational Message Passing and its Applications". Its mean is exact, and its
 * message is the projection of its logarithm g on what the trees can express,
 *
 * <pre>Σ over tables E(g | table's entries) − Σ over entries (tables that read it − 1) E(g | entry)</pre>
 */
public final class DiscreteClusterNode extends DiscreteNode {
    private final List<int[]> scopes;
    private final int kept;
    private final int[] tables;
    private final Network network;
    private final Propagation propagation;

    /** Takes the scopes of the tables, as positions: first those that are kept, then the loose ones. */
    public DiscreteClusterNode(
            int[] choices,
            IntUnaryOperator sizes,
            IntFunction<String> places,
            List<int[]> scopes,
            int kept,
            boolean loopy) {
        super(choices, sizes, places);
        this.scopes = scopes;
        this.kept = kept;
        this.network = new Network(Arrays.stream(choices).map(sizes).toArray(), scopes.subList(0, kept));
        this.propagation = loopy ? new SumProduct(network) : Propagation.best(network);
        this.tables = new int[scopes.size() + 1];
        tables[0] = starts[choices.length];
        for (int table = 0; table < scopes.size(); table++) {
            tables[table + 1] = Math.addExact(tables[table], (int) network.jointValues(scopes.get(table)));
        }
        if (hasLoose() && !network.isForest()) {
            throw refusal(
                    scopes.get(kept)[0],
                    "a factorized factor reads variables that other factors tie in a loop; factorize enough of those to leave trees, or none");
        }
    }

    public boolean hasLoose() {
        return kept < scopes.size();
    }

    public boolean exact() {
        return propagation.exact();
    }

    /** Where a table's statistics start. */
    public int table(int index) {
        return tables[index];
    }

    @Override
    public int statistics() {
        return tables[scopes.size()];
    }

    @Override
    public Chances start(Start start) {
        double[] means = firstWeights(start);
        IntStream.range(0, scopes.size()).forEach(table -> addProduct(means, scopes.get(table), tables[table], 1));
        return new Chances(means, 0, null, /* settled= */ true);
    }

    @Override
    public Chances step(Tally inbox, Chances earlier, double length) {
        Tally before = earlier.natural();
        Tally natural = (hasLoose() && before != null ? projected(inbox, before) : inbox).from(before, length);
        LogTables logs = logTables(natural);
        DiscreteBelief belief;
        try {
            belief = propagation.propagate(logs);
        } catch (ContradictionException contradiction) {
            throw impossible(Math.max(0, contradiction.variable()));
        }
        double[] means = flat(belief);
        for (int table = kept; table < scopes.size(); table++) {
            for (int joint = 0; joint < tables[table + 1] - tables[table]; joint++) {
                DiscreteBelief given = given(logs, scopes.get(table), joint);
                means[tables[table] + joint] =
                        given == null ? 0 : Math.exp(given.logNormalizer() - belief.logNormalizer());
            }
        }
        return new Chances(means, belief.entropy(), natural, belief.outcome().converged());
    }

    private LogTables logTables(Tally natural) {
        double[] values = natural.coefficients();
        if (Arrays.stream(values).anyMatch(value -> !(value < Double.POSITIVE_INFINITY))) {
            throw new NotPositiveDefiniteException();
        }
        LogTables logs = new LogTables(network);
        IntStream.range(0, choices.length)
                .forEach(position -> logs.addToVariable(
                        position, Arrays.copyOfRange(values, starts[position], starts[position + 1])));
        IntStream.range(0, kept)
                .forEach(table -> logs.set(table, Arrays.copyOfRange(values, tables[table], tables[table + 1])));
        return logs;
    }

    private double[] flat(DiscreteBelief belief) {
        double[] means = new double[statistics()];
        IntStream.range(0, choices.length)
                .forEach(position ->
                        System.arraycopy(belief.marginal(position), 0, means, starts[position], size(position)));
        IntStream.range(0, kept)
                .forEach(table -> System.arraycopy(
                        belief.factorMarginal(table), 0, means, tables[table], network.entries(table)));
        return means;
    }

    /** The belief given one joint value of a scope, or null if that is impossible. */
    private @Nullable DiscreteBelief given(LogTables logs, int[] scope, int joint) {
        LogTables fixed = logs.copy();
        for (int slot = scope.length - 1, rest = joint; slot >= 0; rest /= size(scope[slot--])) {
            fixed.observe(scope[slot], rest % size(scope[slot]));
        }
        try {
            return propagation.propagate(fixed);
        } catch (ContradictionException impossible) {
            return null;
        }
    }

    private Tally projected(Tally inbox, Tally before) {
        LogTables logs = logTables(before);
        DiscreteBelief belief = propagation.propagate(logs);
        double[] means = flat(belief);
        double[] sums = new double[means.length];
        double[] values = inbox.coefficients().clone();
        for (int table = kept; table < scopes.size(); table++) {
            Workers.checkInterrupted();
            for (int at = tables[table]; at < tables[table + 1]; at++) {
                DiscreteBelief given = given(logs, scopes.get(table), at - tables[table]);
                if (given != null && values[at] == Double.NEGATIVE_INFINITY) {
                    throw impossible(scopes.get(table)[0]);
                }
                if (given != null) {
                    Vectors.addScaled(
                            sums, values[at] * Math.exp(given.logNormalizer() - belief.logNormalizer()), flat(given));
                }
                values[at] = 0;
            }
        }
        double[] counts = Vectors.filled(means.length, 1);
        scopes.subList(0, kept).stream()
                .flatMapToInt(Arrays::stream)
                .forEach(position ->
                        IntStream.range(starts[position], starts[position + 1]).forEach(at -> counts[at]--));
        for (int at = 0; at < tables[kept]; at++) {
            values[at] += means[at] > 0 ? counts[at] * sums[at] / means[at] : 0;
        }
        return new Tally(values);
    }

    /** A forest is drawn outwards along its tables; anything else by fixing one entry after another, as they are asked for. */
    @Override
    public IntUnaryOperator draw(Chances belief, Randomness random) {
        int[] picks = new int[choices.length];
        Arrays.fill(picks, -1);
        if (network.isForest()) {
            drawForest(belief.means(), picks, random);
            return position -> picks[position];
        }
        LogTables logs = logTables(Objects.requireNonNull(belief.natural()));
        return position -> {
            if (picks[position] < 0) {
                picks[position] =
                        Simulation.category(propagation.propagate(logs).marginal(position), 0, size(position), random);
                logs.observe(position, picks[position]);
            }
            return picks[position];
        };
    }

    private void drawForest(double[] means, int[] picks, Randomness random) {
        List<Ints> readers = Stream.generate(Ints::new).limit(choices.length).toList();
        IntStream.range(0, kept)
                .forEach(table -> Arrays.stream(scopes.get(table))
                        .forEach(position -> readers.get(position).add(table)));
        Ints reached = new Ints();
        for (int root = 0, next = 0; root < picks.length; root++) {
            if (picks[root] < 0) {
                picks[root] = Simulation.category(means, starts[root], size(root), random);
                reached.add(root);
            }
            for (; next < reached.size(); next++) {
                for (int table : readers.get(reached.get(next)).toArray()) {
                    drawTable(means, table, picks, reached, random);
                }
            }
        }
    }

    private void drawTable(double[] means, int table, int[] picks, Ints reached, Randomness random) {
        int[] scope = scopes.get(table);
        double[] weights = Arrays.copyOfRange(means, tables[table], tables[table + 1]);
        for (int joint = 0; joint < weights.length; joint++) {
            for (int slot = scope.length - 1, rest = joint; slot >= 0; rest /= size(scope[slot--])) {
                weights[joint] *= picks[scope[slot]] < 0 || picks[scope[slot]] == rest % size(scope[slot]) ? 1 : 0;
            }
        }
        for (int slot = scope.length - 1, rest = Simulation.category(weights, 0, weights.length, random);
                slot >= 0;
                rest /= size(scope[slot--])) {
            if (picks[scope[slot]] < 0) {
                picks[scope[slot]] = rest % size(scope[slot]);
                reached.add(scope[slot]);
            }
        }
    }
}
