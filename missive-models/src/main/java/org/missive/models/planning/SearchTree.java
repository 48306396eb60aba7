package org.missive.models.planning;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.discrete.Tables;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;

/**
 * A finished tree search. Each iteration walks down by
 *
 * <pre>UCT(child) = −mean cost(child) + exploration × √(log visits(parent) / visits(child))</pre>
 *
 * gives the leaf a child for each action, and adds the cheapest child's cost to the leaf and its ancestors. A new node
 * starts with its own cost and one visit.
 *
 * <p>Nodes are positions in arrays: the root is 0, and the children made by iteration i follow 1 + i × actions. Beliefs
 * are kept only while searching, and only for expanded nodes.
 */
final class SearchTree {
    private static final long MOST_NODES = 1 << 26; // bounds the tree's memory

    /** Scores this close are a tie, which the first action wins whatever the rounding. */
    private static final double TIE = 1e-12;

    private final Slice slice;
    private final double[][] start;
    private final int actions;

    /** The node that each iteration expanded. */
    private final int[] expanded;

    /** 0 for a leaf. */
    private final int[] firstChild;

    private final int[] visits;
    private final double[] totals;
    private final double[] risks;
    private final double[] ambiguities;

    SearchTree(Slice slice, Forecaster forecaster, double[][] start, SearchOptions options) {
        this.slice = slice;
        this.start = start;
        actions = slice.actions().size();
        expanded = new int[options.iterations()];
        int nodes = size(actions, options);
        firstChild = new int[nodes];
        visits = new int[nodes];
        totals = new double[nodes];
        risks = new double[nodes];
        ambiguities = new double[nodes];
        Arrays.fill(visits, 1);
        grow(forecaster, options.exploration());
    }

    /** The number of nodes that a search makes. */
    static int size(int actions, SearchOptions options) {
        long nodes = 1 + (long) actions * options.iterations();
        if (nodes > MOST_NODES) {
            throw new BadInputException(
                    "iterations",
                    "with " + Words.count(actions, "action") + " the tree would have " + nodes + " nodes; use at most "
                            + (MOST_NODES - 1) / actions);
        }
        return (int) nodes;
    }

    private void grow(Forecaster forecaster, double exploration) {
        double[][][] beliefs = new double[expanded.length][][];
        double[][] child = slice.blankStates();
        for (int iteration = 0; iteration < expanded.length; iteration++) {
            Workers.checkInterrupted();
            int leaf = 0;
            while (firstChild[leaf] != 0) {
                leaf = mostPromising(leaf, exploration);
            }
            double[][] here = leaf == 0 ? start : slice.blankStates();
            if (leaf != 0) {
                forecaster.predict(beliefs[(leaf - 1) / actions], action(leaf), here);
            }
            beliefs[iteration] = here;
            expanded[iteration] = leaf;
            firstChild[leaf] = 1 + iteration * actions;
            double cheapest = Double.POSITIVE_INFINITY;
            for (int action = 0, node = firstChild[leaf]; action < actions; action++, node++) {
                if (action == 0) {
                    forecaster.predict(here, action, child);
                } else {
                    forecaster.revise(here, action, child);
                }
                risks[node] = forecaster.risk(child);
                ambiguities[node] = forecaster.ambiguity(child);
                totals[node] = risks[node] + ambiguities[node];
                cheapest = Math.min(cheapest, totals[node]);
            }
            for (int node = leaf; node >= 0; node = parent(node)) {
                totals[node] += cheapest;
                visits[node]++;
            }
        }
    }

    private int mostPromising(int parent, double exploration) {
        double logVisits = Math.log(visits[parent]);
        int best = firstChild[parent];
        double highest = Double.NEGATIVE_INFINITY;
        for (int node = firstChild[parent]; node < firstChild[parent] + actions; node++) {
            double score = exploration * Math.sqrt(logVisits / visits[node]) - meanCost(node);
            if (score > highest + TIE) {
                highest = score;
                best = node;
            }
        }
        return best;
    }

    /** Of actions visited equally often, as is common in a short search, the cheapest is taken. */
    int mostVisitedAction() {
        int best = 1;
        for (int node = 2; node <= actions; node++) {
            if (visits[node] > visits[best]
                    || (visits[node] == visits[best] && meanCost(node) < meanCost(best) - TIE)) {
                best = node;
            }
        }
        return action(best);
    }

    /** The action that a uniform number picks, with weights exp(−precision × mean cost). */
    int sampledAction(double precision, double uniform) {
        double[] logs = new double[actions];
        Arrays.setAll(logs, action -> -precision * meanCost(1 + action));
        Tables.normalizeLogs(logs);
        int action = 0;
        for (double left = uniform - Math.exp(logs[0]); left >= 0 && action < actions - 1; ) {
            left -= Math.exp(logs[++action]);
        }
        return action;
    }

    Slice slice() {
        return slice;
    }

    /** The actions that lead from the root to a node. */
    int[] path(int node) {
        int[] upward = IntStream.iterate(node, at -> at > 0, this::parent)
                .map(this::action)
                .toArray();
        return IntStream.rangeClosed(1, upward.length)
                .map(i -> upward[upward.length - i])
                .toArray();
    }

    /** A node's beliefs, predicted afresh. */
    double[][] beliefs(int node) {
        Forecaster forecaster = new Forecaster(slice);
        double[][] beliefs = start;
        for (int action : path(node)) {
            double[][] next = slice.blankStates();
            forecaster.predict(beliefs, action, next);
            beliefs = next;
        }
        return beliefs;
    }

    IntStream children(int node) {
        return firstChild[node] == 0
                ? IntStream.empty()
                : IntStream.range(firstChild[node], firstChild[node] + actions);
    }

    int visits(int node) {
        return visits[node];
    }

    double meanCost(int node) {
        return totals[node] / visits[node];
    }

    double risk(int node) {
        return risks[node];
    }

    double ambiguity(int node) {
        return ambiguities[node];
    }

    private int parent(int node) {
        return node == 0 ? -1 : expanded[(node - 1) / actions];
    }

    private int action(int node) {
        return (node - 1) % actions;
    }
}
