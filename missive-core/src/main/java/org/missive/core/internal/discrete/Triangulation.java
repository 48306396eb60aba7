package org.missive.core.internal.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.missive.core.internal.util.Workers;

/**
 * An order in which to sum variables out: greedily, the one that ties the fewest new pairs together, then the one with
 * the smallest table. A network without loops gets no new ties. Variables with one value tie nothing.
 */
final class Triangulation {
    /** More neighbours than this make a table that no array holds, so they are not examined pair by pair. */
    private static final int MOST_NEIGHBOURS = 30;

    private static final double LARGEST_ARRAY = 1 << 30; // entries that Java can allocate at once

    private final Network network;
    private final double limit;
    private final List<Set<Integer>> neighbours = new ArrayList<>();
    private final TreeSet<Candidate> queue = new TreeSet<>(Comparator.comparingInt(Candidate::newTies)
            .thenComparingDouble(Candidate::entries)
            .thenComparingInt(Candidate::variable));
    private final Candidate[] queued;
    private final int[] order;
    private final int[][] separators;

    private record Candidate(int variable, int newTies, double entries) {}

    /** Triangulates, giving up as soon as the cliques hold more than a number of entries. */
    Triangulation(Network network, double limit) {
        this.network = network;
        this.limit = limit;
        int count = network.variables();
        order = new int[count];
        separators = new int[count][];
        queued = new Candidate[count];
        for (int variable = 0; variable < count; variable++) {
            neighbours.add(new HashSet<>());
        }
        for (int factor = 0; factor < network.factors(); factor++) {
            int[] scope = Arrays.stream(network.scope(factor))
                    .filter(variable -> network.size(variable) > 1)
                    .toArray();
            for (int first : scope) {
                for (int second : scope) {
                    if (first != second) {
                        neighbours.get(first).add(second);
                    }
                }
            }
        }
        Arrays.setAll(queued, this::assess);
        queue.addAll(Arrays.asList(queued));
        eliminateAll();
    }

    int[] order() {
        return order;
    }

    /** The variables still tied to one when its turn comes. */
    int[] separator(int variable) {
        return separators[variable];
    }

    private void eliminateAll() {
        double total = 0;
        // A clique that is all separator to an earlier one lies inside it, and costs nothing.
        int[] widestChild = new int[order.length];
        for (int step = 0; step < order.length; step++) {
            Workers.checkInterrupted();
            int variable = queue.first().variable();
            queue.remove(queued[variable]);
            int[] separator = sortedNeighbours(variable);
            double entries = network.size(variable) * network.jointValues(separator);
            total += widestChild[variable] > separator.length ? 0 : entries;
            if (total > limit || entries > LARGEST_ARRAY) {
                int[] clique = Arrays.copyOf(separator, separator.length + 1);
                clique[separator.length] = variable;
                throw new TooWideException(clique, total, total > limit ? limit : LARGEST_ARRAY);
            }
            order[step] = variable;
            separators[variable] = separator;
            for (int changed : eliminate(variable, separator)) {
                queue.remove(queued[changed]);
                queued[changed] = assess(changed);
                queue.add(queued[changed]);
            }
            for (int other : separator) {
                if (neighbours.get(other).size() + 1 == separator.length) {
                    widestChild[other] = separator.length;
                }
            }
        }
    }

    /** Ties a variable's neighbours to each other, removes it, and returns the variables whose merit changed. */
    private Set<Integer> eliminate(int variable, int[] separator) {
        Set<Integer> changed = new HashSet<>(neighbours.get(variable));
        neighbours.set(variable, Set.of());
        for (int other : separator) {
            neighbours.get(other).remove(variable);
        }
        for (int i = 0; i < separator.length; i++) {
            Set<Integer> first = neighbours.get(separator[i]);
            for (int j = 0; j < i; j++) {
                if (first.add(separator[j])) {
                    Set<Integer> second = neighbours.get(separator[j]);
                    second.add(separator[i]);
                    if (Math.min(first.size(), second.size()) <= MOST_NEIGHBOURS) {
                        Set<Integer> fewer = first.size() < second.size() ? first : second;
                        Set<Integer> more = first.size() < second.size() ? second : first;
                        fewer.stream().filter(more::contains).forEach(changed::add);
                    }
                }
            }
        }
        return changed;
    }

    private Candidate assess(int variable) {
        if (neighbours.get(variable).size() > MOST_NEIGHBOURS) {
            return new Candidate(variable, Integer.MAX_VALUE, Double.POSITIVE_INFINITY);
        }
        int[] around = sortedNeighbours(variable);
        double entries = network.size(variable) * network.jointValues(around);
        if (entries > limit) {
            return new Candidate(variable, Integer.MAX_VALUE, entries);
        }
        int newTies = 0;
        for (int i = 0; i < around.length; i++) {
            for (int j = 0; j < i; j++) {
                newTies += neighbours.get(around[i]).contains(around[j]) ? 0 : 1;
            }
        }
        return new Candidate(variable, newTies, entries);
    }

    private int[] sortedNeighbours(int variable) {
        int[] around = new int[neighbours.get(variable).size()];
        int count = 0;
        for (int other : neighbours.get(variable)) {
            around[count++] = other;
        }
        Arrays.sort(around);
        return around;
    }
}
