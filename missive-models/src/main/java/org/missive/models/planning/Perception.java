package org.missive.models.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.missive.core.BadInputException;
import org.missive.core.internal.discrete.ContradictionException;
import org.missive.core.internal.discrete.DiscreteBelief;
import org.missive.core.internal.discrete.JunctionTree;
import org.missive.core.internal.discrete.LogTables;
import org.missive.core.internal.discrete.Network;
import org.missive.core.internal.discrete.Tables;
import org.missive.core.internal.discrete.TooWideException;
import org.missive.core.internal.util.Words;

/**
 * Exact inference within one step. Each observation is a factor over its parents; the junction tree of those factors
 * is compiled once, and serves any prior and any evidence.
 */
final class Perception {
    private final Slice slice;
    private final JunctionTree tree;

    Perception(Slice slice) {
        this.slice = slice;
        List<int[]> scopes =
                slice.likelihoods().stream().map(Conditional::parents).toList();
        try {
            tree = JunctionTree.compile(new Network(slice.states().sizes(), scopes));
        } catch (TooWideException e) {
            throw new BadInputException(
                    "likelihoods",
                    "they tie the states " + Words.list(slice.states().names(e.clique())) + " together, so that "
                            + e.getMessage() + "; let observations depend on fewer states",
                    e);
        }
    }

    /** The posterior given the values of some observations, which are keyed by position. */
    DiscreteBelief infer(double[][] prior, SortedMap<Integer, Integer> evidence) {
        try {
            return propagate(prior, evidence, -1);
        } catch (ContradictionException e) {
            throw new ImpossibleObservationException(describe(culprits(prior, evidence)), e);
        }
    }

    List<Message> messages(double[][] prior, SortedMap<Integer, Integer> evidence, String name) {
        int state = slice.states().indexOf(name, "messages");
        Domain domain = slice.states().get(state);
        List<Message> messages = new ArrayList<>();
        evidence.forEach((observation, value) -> {
            Conditional likelihood = slice.likelihoods().get(observation);
            if (Arrays.stream(likelihood.parents()).noneMatch(parent -> parent == state)) {
                return;
            }
            SortedMap<Integer, Integer> rest = new TreeMap<>(evidence);
            rest.remove(observation);
            double[] logs = likelihood.parents().length == 1
                    ? likelihood.logLikelihood(value)
                    : logRatio(
                            propagate(prior, evidence, state).marginal(state),
                            propagate(prior, rest, state).marginal(state));
            Tables.normalizeLogs(logs);
            messages.add(new Message(
                    slice.observations().get(observation).name(),
                    name,
                    Beliefs.named(domain, Tables.exp(logs)),
                    Beliefs.named(domain, propagate(prior, rest, -1).marginal(state))));
        });
        return List.copyOf(messages);
    }

    /** Propagates, leaving out the prior of one state, or of none for -1. */
    private DiscreteBelief propagate(double[][] prior, SortedMap<Integer, Integer> evidence, int flatState) {
        LogTables tables = new LogTables(tree.network());
        for (int state = 0; state < prior.length; state++) {
            if (state != flatState) {
                tables.addToVariable(state, LogTables.log(prior[state]));
            }
        }
        evidence.forEach((observation, value) ->
                tables.set(observation, slice.likelihoods().get(observation).logLikelihood(value)));
        return tree.propagate(tables);
    }

    /** A part of impossible evidence that is still impossible, and would not be without any one of its members. */
    private SortedMap<Integer, Integer> culprits(double[][] prior, SortedMap<Integer, Integer> evidence) {
        SortedMap<Integer, Integer> kept = new TreeMap<>(evidence);
        evidence.forEach((observation, value) -> {
            kept.remove(observation);
            if (possible(prior, kept)) {
                kept.put(observation, value);
            }
        });
        return kept;
    }

    private boolean possible(double[][] prior, SortedMap<Integer, Integer> evidence) {
        try {
            propagate(prior, evidence, -1);
            return true;
        } catch (ContradictionException e) {
            return false;
        }
    }

    Map<String, String> describe(SortedMap<Integer, Integer> evidence) {
        Map<String, String> named = new LinkedHashMap<>();
        evidence.forEach((observation, value) -> {
            Domain domain = slice.observations().get(observation);
            named.put(domain.name(), domain.values().get(value));
        });
        return Collections.unmodifiableMap(named);
    }

    private static double[] logRatio(double[] with, double[] without) {
        double[] logs = new double[with.length];
        Arrays.setAll(
                logs,
                i -> with[i] > 0 && without[i] > 0
                        ? Math.log(with[i]) - Math.log(without[i])
                        : Double.NEGATIVE_INFINITY);
        return logs;
    }
}
