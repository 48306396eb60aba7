package org.missive.core.internal.discrete;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Workers;

/**
 * Exact inference on any network that is narrow enough. Where the network has no loops, the cliques are its factors
 * and this is plain sum-product.
 *
 * <p>Going up the tree, each clique turns its log table into the distribution of its own variables given its
 * separator, and sends the log totals to its parent. Going down, it multiplies by the separator's marginal. Each total
 * is scaled by its own largest term, so evidence however unlikely is never mistaken for impossible.
 */
public final class JunctionTree implements Propagation {
    /** The default limit on the cliques' entries beyond those of the network's own tables: 128 MB. */
    public static final long MOST_ENTRIES = 1 << 24;

    private final Network network;

    /** Children come before their parents. */
    private final Clique[] cliques;

    private final Home[] variableHomes;

    /** Null for a factor that is a constant. */
    private final @Nullable Home[] factorHomes;

    /** The clique that holds some variables, and where they lie in it. */
    private record Home(int clique, Projection projection) {}

    /** A table over a separator and then its own variables, which have {@code block} joint values. */
    private record Clique(
            int lastVariable,
            int entries,
            int block,
            @Nullable Home parent) {}

    private JunctionTree(Network network, Triangulation triangulation) {
        this.network = network;
        int[] order = triangulation.order();
        int[] turn = new int[order.length];
        for (int step = 0; step < order.length; step++) {
            turn[order[step]] = step;
        }
        // A variable joins the clique of a child whose separator is all of its own clique.
        int[] cliqueOf = new int[order.length];
        int[][] members = new int[order.length][];
        int[] heir = new int[order.length];
        Arrays.fill(heir, -1);
        boolean[] absorbed = new boolean[order.length];
        for (int variable : order) {
            int[] separator = triangulation.separator(variable);
            int[] own = heir[variable] < 0 ? new int[0] : members[heir[variable]];
            members[variable] = joined(new int[] {variable}, own);
            int parent = earliest(separator, turn);
            if (parent >= 0 && heir[parent] < 0 && triangulation.separator(parent).length + 1 == separator.length) {
                heir[parent] = variable;
                absorbed[variable] = true;
            }
        }
        int[] tops =
                Arrays.stream(order).filter(variable -> !absorbed[variable]).toArray();
        int[][] scopes = new int[tops.length][];
        for (int clique = 0; clique < tops.length; clique++) {
            scopes[clique] = joined(triangulation.separator(tops[clique]), members[tops[clique]]);
            for (int variable : members[tops[clique]]) {
                cliqueOf[variable] = clique;
            }
        }
        BiFunction<Integer, int[], Home> home = (variable, scope) ->
                new Home(cliqueOf[variable], new Projection(network, scopes[cliqueOf[variable]], scope));
        cliques = new Clique[tops.length];
        for (int clique = 0; clique < tops.length; clique++) {
            int[] separator = triangulation.separator(tops[clique]);
            cliques[clique] = new Clique(
                    tops[clique],
                    (int) network.jointValues(scopes[clique]),
                    (int) network.jointValues(members[tops[clique]]),
                    separator.length == 0 ? null : home.apply(earliest(separator, turn), separator));
        }
        variableHomes = new Home[order.length];
        Arrays.setAll(variableHomes, variable -> home.apply(variable, new int[] {variable}));
        factorHomes = new Home[network.factors()];
        for (int factor = 0; factor < factorHomes.length; factor++) {
            int first = earliest(network.scope(factor), turn);
            factorHomes[factor] = first < 0 ? null : home.apply(first, network.scope(factor));
        }
    }

    /**
     * Compiles a network.
     *
     * @throws TooWideException if the cliques would pass {@link #MOST_ENTRIES}
     */
    public static JunctionTree compile(Network network) {
        return compile(network, MOST_ENTRIES);
    }

    /** Compiles a network, letting its cliques hold a given number of entries more than its own tables do. */
    public static JunctionTree compile(Network network, long mostEntries) {
        double limit = (double) mostEntries
                + IntStream.range(0, network.factors())
                        .mapToDouble(network::entries)
                        .sum()
                + IntStream.range(0, network.variables())
                        .mapToDouble(network::size)
                        .sum();
        return new JunctionTree(network, new Triangulation(network, limit));
    }

    @Override
    public Network network() {
        return network;
    }

    @Override
    public boolean exact() {
        return true;
    }

    /** The entries of all cliques, to which the time and memory of a propagation are proportional. */
    public long entries() {
        return Arrays.stream(cliques).mapToLong(Clique::entries).sum();
    }

    @Override
    public DiscreteBelief propagate(LogTables tables) {
        tables.requireOn(network);
        double[][] values = new double[cliques.length][];
        Arrays.setAll(values, clique -> new double[cliques[clique].entries()]);
        double logNormalizer = load(tables, values) + collect(values);
        distribute(values);
        double[][] ofVariables = new double[variableHomes.length][];
        Arrays.setAll(ofVariables, variable -> marginal(variableHomes[variable], values));
        double[][] ofFactors = new double[factorHomes.length][];
        Arrays.setAll(ofFactors, factor -> marginal(factorHomes[factor], values));
        return DiscreteBelief.exact(ofVariables, ofFactors, tables, logNormalizer);
    }

    /** Adds each table to its clique, and returns the sum of those that are constants. */
    private double load(LogTables tables, double[][] values) {
        double constant = 0;
        for (int factor = 0; factor < factorHomes.length; factor++) {
            double[] table = tables.ofFactor(factor);
            Home home = factorHomes[factor];
            if (table != null && home != null) {
                home.projection().spread(table, values[home.clique()]);
            } else if (table != null) {
                constant += table[0];
            }
        }
        if (constant == Double.NEGATIVE_INFINITY) {
            throw new ContradictionException(-1);
        }
        for (int variable = 0; variable < variableHomes.length; variable++) {
            double[] table = tables.ofVariable(variable);
            if (table != null) {
                variableHomes[variable].projection().spread(table, values[variableHomes[variable].clique()]);
            }
        }
        return constant;
    }

    private double collect(double[][] values) {
        double logNormalizer = 0;
        for (int c = 0; c < cliques.length; c++) {
            Workers.checkInterrupted();
            Clique clique = cliques[c];
            double[] message = new double[clique.entries() / clique.block()];
            for (int i = 0; i < message.length; i++) {
                message[i] = condition(values[c], i * clique.block(), (i + 1) * clique.block());
            }
            logNormalizer += Tables.shiftToZero(message);
            if (logNormalizer == Double.NEGATIVE_INFINITY) {
                throw new ContradictionException(clique.lastVariable());
            }
            Home parent = clique.parent();
            if (parent != null) {
                parent.projection().spread(message, values[parent.clique()]);
            }
        }
        return logNormalizer;
    }

    private void distribute(double[][] values) {
        for (int c = cliques.length - 1; c >= 0; c--) {
            double[] separator = marginal(cliques[c].parent(), values);
            // Rounding would otherwise build up along a long chain.
            double total = 0;
            for (double probability : separator) {
                total += probability;
            }
            int block = cliques[c].block();
            for (int i = 0; i < separator.length; i++) {
                double weight = separator[i] / total;
                for (int entry = i * block; entry < (i + 1) * block; entry++) {
                    values[c][entry] *= weight;
                }
            }
        }
    }

    /** Turns a run of logarithms into probabilities, and returns the log of their former total. */
    private static double condition(double[] values, int from, int to) {
        double largest = Double.NEGATIVE_INFINITY;
        for (int i = from; i < to; i++) {
            largest = Math.max(largest, values[i]);
        }
        if (largest == Double.NEGATIVE_INFINITY) {
            Arrays.fill(values, from, to, 0);
            return largest;
        }
        double total = 0;
        for (int i = from; i < to; i++) {
            values[i] = Math.exp(values[i] - largest);
            total += values[i];
        }
        for (int i = from; i < to; i++) {
            values[i] /= total;
        }
        return largest + Math.log(total);
    }

    private static double[] marginal(@Nullable Home home, double[][] values) {
        return home == null ? new double[] {1} : home.projection().sum(values[home.clique()]);
    }

    /** The first of some variables to be summed out, not counting those with one value; -1 if there is none. */
    private int earliest(int[] variables, int[] turn) {
        int first = -1;
        for (int variable : variables) {
            if (network.size(variable) > 1 && (first < 0 || turn[variable] < turn[first])) {
                first = variable;
            }
        }
        return first;
    }

    private static int[] joined(int[] first, int[] second) {
        int[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
