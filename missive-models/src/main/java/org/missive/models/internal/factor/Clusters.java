package org.missive.models.internal.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.belief.Chains;
import org.missive.models.internal.belief.DiscreteClusterNode;
import org.missive.models.internal.belief.DisjointSets;
import org.missive.models.internal.belief.Labels;
import org.missive.models.internal.term.Ints;
import org.missive.models.internal.unroll.Choices;
import org.missive.models.internal.unroll.Scopes;

/**
 * Decides the structure of the belief about the discrete entries. Those that a kept factor reads together are in one
 * cluster, with sum-product inside. Clusters that a factorized factor links go to different nodes, so that they are
 * updated in turn; all others share a node.
 */
final class Clusters {
    private final Choices choices;
    private final List<Scopes> all;
    private final boolean[] kept;
    private final DisjointSets groups;
    private final int[][] offsets;
    private final DiscreteNodes discreteNodes;

    /** By cluster's leader: whether any table ties it, and its turn in a sweep. */
    private final BitSet tied = new BitSet();

    private final int[] turns;

    private interface RowVisitor {
        void visit(int statement, int row, int[] scope);
    }

    /** Takes each statement's scopes, and whether its ties are kept. */
    Clusters(Choices choices, List<Scopes> all, boolean[] kept) {
        this.choices = choices;
        this.all = all;
        this.kept = kept;
        this.groups = new DisjointSets(choices.count());
        this.offsets = all.stream().map(scopes -> new int[scopes.rows()]).toArray(int[][]::new);
        this.discreteNodes = new DiscreteNodes(choices);
        this.turns = new int[choices.count()];
    }

    DiscreteNodes discreteNodes() {
        return discreteNodes;
    }

    Gate gate(int statement) {
        return new Gate(all.get(statement), discreteNodes, offsets[statement]);
    }

    void build(IntFunction<String> places, boolean loopy, Workers workers) {
        BitSet inChains = new BitSet();
        boolean[] chained = addChains(places, loopy, inChains);
        forEachTie(chained, (statement, row, scope) -> {
            if (kept[statement]) {
                merge(scope);
            }
        });
        // A factorized factor with two entries in one cluster takes its others in too, which may make more of its kind.
        for (boolean[] grew = {IntStream.range(0, kept.length).anyMatch(statement -> !kept[statement])}; grew[0]; ) {
            grew[0] = false;
            forEachTie(
                    chained,
                    (statement, row, scope) ->
                            grew[0] |= !kept[statement] && clusters(scope) < scope.length && merge(scope));
        }
        forEachTie(chained, (statement, row, scope) -> {
            if (clusters(scope) == 1) {
                tied.set(groups.leader(scope[0]));
            }
        });
        takeTurns(chained);
        Map<Integer, Ints> members = new TreeMap<>();
        Ints last = new Ints();
        for (int choice = 0, lastKey = -1; choice < choices.count(); choice++) {
            if (inChains.get(choice)) {
                continue;
            }
            int leader = groups.leader(choice);
            int key = 2 * turns[leader] + (tied.get(leader) ? 1 : 0);
            last = key == lastKey ? last : members.computeIfAbsent(key, fresh -> new Ints());
            lastKey = key;
            last.add(choice);
        }
        members.forEach((key, own) -> {
            if (key % 2 == 0) {
                discreteNodes.add(new Labels(own.toArray(), choices::size, places, workers));
            } else {
                addWeb(own.toArray(), places, loopy, chained);
            }
        });
        locateRest();
    }

    /** Makes a node of each statement whose ties are the steps of Markov chains that nothing else ties, and says which those are. */
    private boolean[] addChains(IntFunction<String> places, boolean loopy, BitSet inChains) {
        boolean[] chained = new boolean[all.size()];
        int[] tiedBy = new int[choices.count()];
        forEachTie(chained, (statement, row, scope) -> {
            for (int choice : scope) {
                tiedBy[choice] = tiedBy[choice] == 0 || tiedBy[choice] == statement + 1 ? statement + 1 : -1;
            }
        });
        for (int statement = 0; statement < all.size(); statement++) {
            Scopes scopes = all.get(statement);
            int[] steps = IntStream.range(0, scopes.rows())
                    .filter(row -> scopes.slots(row) > 1)
                    .toArray();
            int own = statement + 1;
            boolean alike = kept[statement]
                    && !loopy
                    && steps.length > 1
                    && Arrays.stream(steps)
                            .allMatch(row -> scopes.slots(row) == 2
                                    && scopes.firstCases()[row] == scopes.firstCases()[steps[0]]
                                    && tiedBy[scopes.choice(row, 0)] == own
                                    && tiedBy[scopes.choice(row, 1)] == own
                                    && choices.size(scopes.choice(row, 0)) == choices.size(scopes.choice(row, 1)));
            Chains node = alike ? chains(scopes, steps, places) : null;
            if (node != null) {
                chained[statement] = true;
                discreteNodes.add(node);
                Arrays.stream(node.choices()).forEach(inChains::set);
                for (int row : steps) {
                    offsets[statement][row] = node.table();
                }
            }
        }
        return chained;
    }

    /** Null if the steps branch. Each reads a later entry and then the one before it. */
    private @Nullable Chains chains(Scopes scopes, int[] steps, IntFunction<String> places) {
        int[] next = new int[choices.count()];
        Arrays.fill(next, -1);
        BitSet later = new BitSet();
        for (int row : steps) {
            if (next[scopes.choice(row, 1)] >= 0 || later.get(scopes.choice(row, 0))) {
                return null;
            }
            next[scopes.choice(row, 1)] = scopes.choice(row, 0);
            later.set(scopes.choice(row, 0));
        }
        Ints members = new Ints();
        Ints lengths = new Ints();
        for (int row : steps) {
            int before = members.size();
            if (!later.get(scopes.choice(row, 1))) {
                IntStream.iterate(scopes.choice(row, 1), choice -> choice >= 0, choice -> next[choice])
                        .forEach(members::add);
                lengths.add(members.size() - before);
            }
        }
        return members.size() == steps.length + lengths.size()
                ? new Chains(members.toArray(), choices::size, places, lengths.toArray())
                : null;
    }

    private void forEachTie(boolean[] skipped, RowVisitor visitor) {
        for (int statement = 0; statement < all.size(); statement++) {
            Scopes scopes = all.get(statement);
            for (int row = 0; row < scopes.rows() && !skipped[statement]; row++) {
                if (scopes.slots(row) > 1) {
                    visitor.visit(statement, row, scopes.scope(row));
                }
            }
        }
    }

    private boolean merge(int[] scope) {
        boolean merged = false;
        for (int choice : scope) {
            merged |= groups.merge(scope[0], choice);
        }
        return merged;
    }

    private int clusters(int[] scope) {
        int count = 0;
        for (int slot = 0; slot < scope.length; slot++) {
            boolean fresh = true;
            for (int earlier = 0; earlier < slot; earlier++) {
                fresh &= groups.leader(scope[earlier]) != groups.leader(scope[slot]);
            }
            count += fresh ? 1 : 0;
        }
        return count;
    }

    /** Colours the clusters greedily, so that no factorized factor reads two with the same turn. */
    private void takeTurns(boolean[] skipped) {
        Ints links = new Ints();
        int[] lastLink = new int[choices.count()];
        links.add(0);
        forEachTie(skipped, (statement, row, scope) -> {
            for (int pair = 0; pair < scope.length * scope.length; pair++) {
                int one = groups.leader(scope[pair / scope.length]);
                int other = groups.leader(scope[pair % scope.length]);
                if (other < one) {
                    links.add(lastLink[one]);
                    lastLink[one] = links.size();
                    links.add(other);
                }
            }
        });
        BitSet taken = new BitSet();
        for (int leader = 0; leader < turns.length; leader++) {
            taken.clear();
            for (int link = lastLink[leader]; link > 0; link = links.get(link - 1)) {
                taken.set(turns[links.get(link)]);
            }
            turns[leader] = taken.nextClearBit(0);
        }
    }

    private void addWeb(int[] members, IntFunction<String> places, boolean loopy, boolean[] skipped) {
        Map<List<Integer>, Integer> numbers = new HashMap<>();
        List<int[]> tables = new ArrayList<>();
        Ints found = new Ints();
        int keptTables = 0;
        for (boolean keeping : new boolean[] {true, false}) {
            keptTables = tables.size();
            forEachTie(skipped, (statement, row, scope) -> {
                if (kept[statement] == keeping && clusters(scope) == 1 && Arrays.binarySearch(members, scope[0]) >= 0) {
                    int[] positions = Arrays.stream(scope)
                            .map(choice -> Arrays.binarySearch(members, choice))
                            .toArray();
                    int number = numbers.computeIfAbsent(
                            Arrays.stream(positions).boxed().toList(), fresh -> tables.size());
                    if (number == tables.size()) {
                        tables.add(positions);
                    }
                    IntStream.of(statement, row, number).forEach(found::add);
                }
            });
        }
        DiscreteClusterNode cluster =
                new DiscreteClusterNode(members, choices::size, places, tables, keptTables, loopy);
        discreteNodes.add(cluster);
        for (int at = 0; at < found.size(); at += 3) {
            offsets[found.get(at)][found.get(at + 1)] = cluster.table(found.get(at + 2));
        }
    }

    /** A table never starts at 0, where its node's first entry does, so a tie still at 0 has none. */
    private void locateRest() {
        for (int statement = 0; statement < all.size(); statement++) {
            Scopes scopes = all.get(statement);
            for (int row = 0; row < scopes.rows(); row++) {
                if (scopes.slots(row) == 1) {
                    offsets[statement][row] = discreteNodes.offset(scopes.choice(row, 0));
                } else if (offsets[statement][row] == 0) {
                    offsets[statement][row] = -1;
                }
            }
        }
    }
}
