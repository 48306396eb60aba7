package org.missive.models.internal.factor;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Tree;

/** The cases that read each entry of a variable. */
final class CasesByEntry {
    private final int[] starts;
    private final int[] cases;

    CasesByEntry(Tree.Leaf leaf, int count) {
        starts = new int[leaf.latent().size() + 1];
        cases = new int[count];
        IntStream.range(0, count).forEach(at -> starts[leaf.entry(at)]++);
        Arrays.parallelPrefix(starts, Integer::sum);
        for (int at = count - 1; at >= 0; at--) {
            cases[--starts[leaf.entry(at)]] = at;
        }
    }

    /** The weighted sum of a function over an entry's cases, passing over those that have no weight. */
    double sum(int entry, double[] weights, IntToDoubleFunction ofCase) {
        double sum = 0;
        for (int at = starts[entry]; at < starts[entry + 1]; at++) {
            double weight = Columns.at(weights, cases[at]);
            sum += weight == 0 ? 0 : weight * ofCase.applyAsDouble(cases[at]);
        }
        return sum;
    }
}
