package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.fit.Outline;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.stream.Growth;
import org.missive.regression.internal.variable.Levels;

/**
 * Every group of every grouping, and enough combinations of groups to tell which groupings are nested: for each group
 * and each other grouping, the combinations in which that one's label is least and greatest.
 */
final class Census implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int width;
    private final ArrayList<Map<String, String[][]>> extremes = new ArrayList<>();

    private record Count(Cluster.Shared<Travelling<Model>> model) implements Cluster.Job<Census> {
        @Override
        public Census of(RowBlock block) {
            Frame frame = block.frame();
            List<Column.Labels> groups = model.get().open().predictor().groupings().stream()
                    .map(grouping -> grouping.labels(frame))
                    .toList();
            Census census = new Census(groups.size());
            for (int r = 0; r < block.rows(); r++) {
                int row = r;
                census.add(groups.stream()
                        .map(labels -> labels.levels().get(labels.codes()[row]))
                        .toArray(String[]::new));
            }
            return census;
        }

        @Override
        public Census merge(Census one, Census other) {
            other.combinations().forEach(one::add);
            return one;
        }
    }

    private Census(int width) {
        this.width = width;
        for (int g = 0; g < width; g++) {
            extremes.add(new HashMap<>());
        }
    }

    private void add(String[] combination) {
        for (int g = 0; g < width; g++) {
            String[][] kept = extremes.get(g)
                    .computeIfAbsent(
                            combination[g],
                            label -> Collections.nCopies(2 * width, combination).toArray(new String[0][]));
            for (int h = 0; h < width; h++) {
                kept[2 * h] = compare(combination, kept[2 * h], h) < 0 ? combination : kept[2 * h];
                kept[2 * h + 1] = compare(combination, kept[2 * h + 1], h) > 0 ? combination : kept[2 * h + 1];
            }
        }
    }

    private static int compare(String[] one, String[] other, int first) {
        int order = one[first].compareTo(other[first]);
        return order != 0 ? order : Arrays.compare(one, other);
    }

    private Stream<String[]> combinations() {
        return extremes.stream()
                .flatMap(groups -> groups.values().stream())
                .flatMap(Arrays::stream)
                .distinct();
    }

    /** For each grouping, its label in each combination. */
    private static List<Column.Labels> take(Cluster cluster, Model model) {
        Census census = cluster.gather(new Count(cluster.share(Travelling.of(model))));
        List<String[]> sorted = census.combinations().sorted(Arrays::compare).toList();
        return IntStream.range(0, census.width)
                .mapToObj(g -> Column.Labels.of(
                        sorted.stream().map(combination -> combination[g]).toArray(String[]::new)))
                .toList();
    }

    /** The outline's model with the groups of all the rows, and with the eliminations that they call for. */
    static Model complete(Cluster cluster, Outline outline) {
        if (outline.model().predictor().groupings().isEmpty()) {
            return outline.model();
        }
        List<Column.Labels> groups = take(cluster, outline.model());
        Outline.Chain chain = outline.chain(groups);
        List<Levels> levels = groups.stream()
                .map(labels -> new Levels(labels.select(chain.order()).present()))
                .toList();
        return Growth.withLevels(outline.model(), levels, chain.eliminated());
    }

    /** A fitted model with any groups of the rows that it lacks, after its own. */
    static Model grown(Cluster cluster, Model model) {
        return model.predictor().groupings().isEmpty() ? model : Growth.withGroups(model, take(cluster, model));
    }
}
