package org.missive.regression.internal.training;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.RegressionModel;

/** Draws a table's clusters with replacement. Rows with no cluster are left out. */
public final class Resampler {
    private final Frame data;
    private final List<List<Integer>> clusters;

    /** The columns whose labels must differ between two copies of a cluster. */
    private final Set<String> renamed = new LinkedHashSet<>();

    /** Takes the column that names the clusters, or null if each row is one. */
    public Resampler(Frame data, @Nullable String cluster, RegressionModel model) {
        this.data = data;
        Column column = cluster == null ? null : data.column(cluster, "the cluster");
        int[] codes = column == null
                ? IntStream.range(0, data.rows()).toArray()
                : column.labels().codes();
        Map<Integer, List<Integer>> members = new LinkedHashMap<>();
        for (int row = 0; row < codes.length; row++) {
            if (column == null || !column.isMissing(row)) {
                members.computeIfAbsent(codes[row], code -> new ArrayList<>()).add(row);
            }
        }
        clusters = List.copyOf(members.values());
        if (clusters.size() < 2) {
            throw new BadInputException(
                    "the cluster", "every row is in one cluster; name a column with several values");
        }
        if (cluster != null) {
            renamed.add(cluster);
            model.terms().groupings().stream()
                    .flatMap(grouping -> grouping.parts().stream())
                    .flatMap(part -> part.columns().stream())
                    .filter(name -> isNested(data.column(name, name).labels().codes(), codes))
                    .forEach(renamed::add);
        }
    }

    private static boolean isNested(int[] inner, int[] outer) {
        Map<Integer, Integer> parents = new HashMap<>();
        return IntStream.range(0, inner.length)
                .allMatch(row -> parents.computeIfAbsent(inner[row], code -> outer[row]) == outer[row]);
    }

    public Frame draw(Randomness random) {
        IntStream.Builder rows = IntStream.builder();
        IntStream.Builder copies = IntStream.builder();
        for (int copy = 0; copy < clusters.size(); copy++) {
            for (int row : clusters.get((int) (random.uniform() * clusters.size()))) {
                rows.add(row);
                copies.add(copy);
            }
        }
        int[] copyOfRow = copies.build().toArray();
        Frame drawn = data.select(
                data.names().stream().filter(data::has).toList(), rows.build().toArray(), Workers.SERIAL);
        Map<String, Column> changed = new HashMap<>();
        for (String name : renamed) {
            Column column = drawn.column(name, name);
            int[] codes = column.labels().codes();
            @Nullable String[] labels = new String[codes.length];
            for (int row = 0; row < codes.length; row++) {
                labels[row] = column.isMissing(row) ? null : copyOfRow[row] + "#" + codes[row];
            }
            changed.put(name, Column.Labels.of(labels));
        }
        return drawn.replacing(changed);
    }
}
