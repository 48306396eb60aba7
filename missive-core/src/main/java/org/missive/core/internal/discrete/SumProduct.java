package org.missive.core.internal.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.missive.core.Outcome;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;

/**
 * Messages passed on the network itself. A factor f sends to its variable x
 *
 * <pre>m(x) = Σ f(x, others) Π (all messages into the others, except f's)</pre>
 *
 * A sweep visits the factors from the leaves of a breadth-first tree to its root and back, so without loops one sweep
 * is exact. With loops, sweeps are repeated; their fixed points are the stationary points of the Bethe free energy.
 */
public final class SumProduct implements Propagation {
    private final Network network;
    private final Settings settings;
    private final boolean forest;
    private final int[] schedule;

    /** For each factor, the link from its table to each of its variables. */
    private final Projection[][] links;

    /**
     * How loopy propagation runs.
     *
     * @param tolerance the change in any probability below which a sweep is the last
     * @param damping the share of the old log message kept in the new one
     */
    public record Settings(int mostSweeps, double tolerance, double damping) {
        public static final Settings DEFAULT = new Settings(500, 1e-10, 0.25);

        public Settings {
            if (mostSweeps < 1 || !(tolerance > 0) || !(damping >= 0 && damping < 1)) {
                throw new IllegalArgumentException("needs sweeps, a positive tolerance and damping in [0, 1)");
            }
        }
    }

    public SumProduct(Network network) {
        this(network, Settings.DEFAULT);
    }

    public SumProduct(Network network, Settings settings) {
        this.network = network;
        this.settings = settings;
        this.forest = network.isForest();
        this.schedule = breadthFirst(network);
        this.links = new Projection[network.factors()][];
        Arrays.setAll(
                links,
                factor -> Arrays.stream(network.scope(factor))
                        .mapToObj(variable -> new Projection(network, network.scope(factor), new int[] {variable}))
                        .toArray(Projection[]::new));
    }

    @Override
    public Network network() {
        return network;
    }

    @Override
    public boolean exact() {
        return forest;
    }

    /** With loops, a contradiction that no single factor reveals can go unnoticed. */
    @Override
    public DiscreteBelief propagate(LogTables tables) {
        tables.requireOn(network);
        Messages messages = new Messages(tables);
        double change = Double.POSITIVE_INFINITY;
        for (int sweep = 1; sweep <= settings.mostSweeps(); sweep++) {
            change = messages.sweep(forest ? 0 : settings.damping());
            if (forest || change < settings.tolerance()) {
                return messages.belief(new Outcome.Converged(sweep));
            }
        }
        return messages.belief(new Outcome.NotConverged(settings.mostSweeps(), change));
    }

    private static int[] breadthFirst(Network network) {
        List<List<Integer>> readers = new ArrayList<>();
        for (int variable = 0; variable < network.variables(); variable++) {
            readers.add(new ArrayList<>());
        }
        for (int factor = 0; factor < network.factors(); factor++) {
            for (int variable : network.scope(factor)) {
                readers.get(variable).add(factor);
            }
        }
        int[] order = new int[network.factors()];
        BitSet seen = new BitSet();
        int count = 0;
        for (int next = 0, root = 0; next < order.length; next++) {
            if (next == count) {
                root = seen.nextClearBit(root);
                seen.set(root);
                order[count++] = root;
            }
            for (int variable : network.scope(order[next])) {
                for (int factor : readers.set(variable, List.of())) {
                    if (!seen.get(factor)) {
                        seen.set(factor);
                        order[count++] = factor;
                    }
                }
            }
        }
        return order;
    }

    /** One run's log messages. Zeros are counted apart from the sums, so that one message can be taken out again. */
    private final class Messages {
        /** Messages that sharpen without end stop here, so that sums keep their digits and none becomes a true zero. */
        private static final double LOOPY_FLOOR = -1e5;

        private final LogTables tables;
        private final double[][][] sent = new double[network.factors()][][];
        private final double[][] sums = new double[network.variables()][];
        private final int[][] zeros = new int[network.variables()][];
        private double[][] marginals = new double[network.variables()][];

        Messages(LogTables tables) {
            this.tables = tables;
            Arrays.setAll(
                    sent,
                    factor -> Arrays.stream(network.scope(factor))
                            .mapToObj(variable -> new double[network.size(variable)])
                            .toArray(double[][]::new));
            recount();
        }

        /** Refreshes every message twice, and returns the largest change in a message or a marginal. */
        double sweep(double damping) {
            double change = 0;
            for (int i = 1 - schedule.length; i < schedule.length; i++) {
                Workers.checkInterrupted();
                change = Math.max(change, send(schedule[Math.abs(i)], damping));
            }
            double[][] before = marginals;
            recount();
            for (int variable = 0; variable < before.length; variable++) {
                change = Math.max(change, distance(before[variable], marginals[variable]));
            }
            return change;
        }

        DiscreteBelief belief(Outcome outcome) {
            double[][] ofFactors = new double[sent.length][];
            for (int factor = 0; factor < sent.length; factor++) {
                int[] scope = network.scope(factor);
                double[] joint = product(factor, incoming(factor), -1);
                ofFactors[factor] = Tables.exp(normalized(joint, scope.length == 0 ? -1 : scope[0]));
            }
            return DiscreteBelief.bethe(marginals, ofFactors, tables, outcome);
        }

        private double send(int factor, double damping) {
            int[] scope = network.scope(factor);
            double[][] incoming = incoming(factor);
            double change = 0;
            for (int k = 0; k < scope.length; k++) {
                double[] old = sent[factor][k];
                double[] message = normalized(links[factor][k].logSum(product(factor, incoming, k)), scope[k]);
                for (int i = 0; i < message.length && !forest; i++) {
                    if (message[i] > Double.NEGATIVE_INFINITY) {
                        message[i] = (1 - damping) * Math.max(message[i], LOOPY_FLOOR) + damping * old[i];
                    }
                }
                change = Math.max(change, distance(Tables.exp(old), Tables.exp(normalized(message, scope[k]))));
                tally(scope[k], old, -1);
                tally(scope[k], message, 1);
                sent[factor][k] = message;
            }
            return change;
        }

        private double[][] incoming(int factor) {
            double[][] incoming = new double[sent[factor].length][];
            Arrays.setAll(incoming, k -> without(network.scope(factor)[k], sent[factor][k]));
            return incoming;
        }

        private double[] product(int factor, double[][] incoming, int leftOut) {
            double[] table = tables.ofFactor(factor);
            double[] product = table == null ? new double[network.entries(factor)] : table.clone();
            for (int k = 0; k < incoming.length; k++) {
                if (k != leftOut) {
                    links[factor][k].spread(incoming[k], product);
                }
            }
            return product;
        }

        /** The sum of all log messages into a variable but one. */
        private double[] without(int variable, double[] message) {
            double[] rest = new double[message.length];
            for (int i = 0; i < rest.length; i++) {
                boolean zero = message[i] == Double.NEGATIVE_INFINITY;
                rest[i] = zeros[variable][i] > (zero ? 1 : 0)
                        ? Double.NEGATIVE_INFINITY
                        : sums[variable][i] - (zero ? 0 : message[i]);
            }
            return rest;
        }

        /** Sums the messages afresh, which sheds the rounding of a sweep's additions and subtractions. */
        private void recount() {
            for (int variable = 0; variable < sums.length; variable++) {
                sums[variable] = new double[network.size(variable)];
                zeros[variable] = new int[network.size(variable)];
                double[] own = tables.ofVariable(variable);
                if (own != null) {
                    tally(variable, own, 1);
                }
            }
            for (int factor = 0; factor < sent.length; factor++) {
                for (int k = 0; k < sent[factor].length; k++) {
                    tally(network.scope(factor)[k], sent[factor][k], 1);
                }
            }
            marginals = new double[sums.length][];
            Arrays.setAll(
                    marginals,
                    variable -> Tables.exp(normalized(without(variable, new double[sums[variable].length]), variable)));
        }

        private void tally(int variable, double[] message, int sign) {
            for (int i = 0; i < message.length; i++) {
                if (message[i] == Double.NEGATIVE_INFINITY) {
                    zeros[variable][i] += sign;
                } else {
                    sums[variable][i] += sign * message[i];
                }
            }
        }
    }

    private static double[] normalized(double[] logValues, int variable) {
        if (Tables.normalizeLogs(logValues) == Double.NEGATIVE_INFINITY) {
            throw new ContradictionException(variable);
        }
        return logValues;
    }

    private static double distance(double[] first, double[] second) {
        return Vectors.maxAbs(Vectors.along(first, -1, second));
    }
}
