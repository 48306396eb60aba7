package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.term.Grouping;

/**
 * Every group of every grouping with its number of rows, and enough combinations of groups to tell which groupings are
 * nested: for each group and each other grouping, the combinations in which that one's label is least and greatest.
 */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
final class GroupCounts implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int width;
    private final ArrayList<Map<String, Group>> groups = new ArrayList<>();

    private static final class Group implements Serializable {
        private static final long serialVersionUID = 1L;

        private final String[][] extremes;
        private long rows;

        Group(String[] combination) {
            extremes = Collections.nCopies(2 * combination.length, combination).toArray(new String[0][]);
        }

        void meet(String[] combination) {
            for (int h = 0; h < combination.length; h++) {
                extremes[2 * h] = compare(combination, extremes[2 * h], h) < 0 ? combination : extremes[2 * h];
                extremes[2 * h + 1] =
                        compare(combination, extremes[2 * h + 1], h) > 0 ? combination : extremes[2 * h + 1];
            }
        }

        private static int compare(String[] one, String[] other, int first) {
            int order = one[first].compareTo(other[first]);
            return order != 0 ? order : Arrays.compare(one, other);
        }

        Group plus(Group same) {
            Arrays.stream(same.extremes).forEach(this::meet);
            rows += same.rows;
            return this;
        }
    }

    private GroupCounts(int width) {
        this.width = width;
        IntStream.range(0, width).forEach(g -> groups.add(new HashMap<>()));
    }

    private GroupCounts(List<Column.Labels> labels) {
        this(labels.size());
        for (int row = 0; row < labels.get(0).size(); row++) {
            String[] combination = new String[width];
            for (int g = 0; g < width; g++) {
                combination[g] = labels.get(g).levels().get(labels.get(g).codes()[row]);
            }
            for (int g = 0; g < width; g++) {
                Group group = groups.get(g).computeIfAbsent(combination[g], label -> new Group(combination));
                group.meet(combination);
                group.rows++;
            }
        }
    }

    /**
     * Counts the groups of some groupings, of which there must be one. A group may be in every block, so its counts are
     * first brought together on the cluster, and the driver hears of it once.
     */
    static GroupCounts of(Cluster<RowBlock> blocks, List<Grouping> groupings) {
        List<String> names = groupings.stream().map(Grouping::label).toList();
        List<List<Expression>> parts = groupings.stream().map(Grouping::parts).toList();
        int count = blocks.partitions();
        Cluster<GroupCounts> merged = blocks.exchange(
                count,
                block -> of(block.frame(), names, parts).split(count),
                (number, pieces) -> pieces.stream().reduce(new GroupCounts(names.size()), GroupCounts::plus));
        try {
            return merged.gather(own -> new GroupCounts(own.width).plus(own), GroupCounts::plus);
        } finally {
            merged.release();
        }
    }

    private static GroupCounts of(Frame frame, List<String> names, List<List<Expression>> parts) {
        return new GroupCounts(IntStream.range(0, names.size())
                .mapToObj(g -> Grouping.labels(names.get(g), parts.get(g), frame))
                .toList());
    }

    private Map<Integer, GroupCounts> split(int count) {
        Map<Integer, GroupCounts> pieces = new HashMap<>();
        for (int g = 0; g < width; g++) {
            for (Map.Entry<String, Group> group : groups.get(g).entrySet()) {
                pieces.computeIfAbsent(RowBlock.pieceOf(group.getKey(), count), number -> new GroupCounts(width))
                        .groups
                        .get(g)
                        .put(group.getKey(), group.getValue());
            }
        }
        return pieces;
    }

    private GroupCounts plus(GroupCounts other) {
        for (int g = 0; g < width; g++) {
            Map<String, Group> own = groups.get(g);
            other.groups.get(g).forEach((label, group) -> own.merge(label, group, Group::plus));
        }
        return this;
    }

    /** For each grouping, its label in each combination. */
    List<Column.Labels> labels() {
        List<String[]> sorted = groups.stream()
                .flatMap(own -> own.values().stream())
                .flatMap(group -> Arrays.stream(group.extremes).distinct())
                .sorted(Arrays::compare)
                .toList();
        return IntStream.range(0, width)
                .mapToObj(g -> Column.Labels.of(
                        sorted.stream().map(combination -> combination[g]).toArray(String[]::new)))
                .toList();
    }

    /** The number of rows in a grouping's largest group. */
    long largest(int grouping) {
        return groups.get(grouping).values().stream()
                .mapToLong(group -> group.rows)
                .max()
                .orElse(0);
    }
}
