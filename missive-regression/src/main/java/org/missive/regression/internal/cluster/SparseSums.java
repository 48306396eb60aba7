package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.rows.Design;

/**
 * Sums of rows as they travel: only the entries that are not zero, so that a machine sends nothing about groups that it
 * does not hold.
 *
 * @param places rising places among the totals, the shift, the root's upper triangle and the panels, laid end to end
 */
record SparseSums(int[] places, double[] values) implements Serializable {
    static SparseSums of(QuadraticForm form, double... totals) {
        IntStream.Builder places = IntStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        int place = 0;
        for (double[] part : List.of(
                totals,
                form.shift(),
                form.precision().packedRoot(),
                form.precision().panels())) {
            for (double value : part) {
                if (value != 0) {
                    places.add(place);
                    values.add(value);
                }
                place = Math.incrementExact(place);
            }
        }
        return new SparseSums(places.build().toArray(), values.build().toArray());
    }

    SparseSums plus(SparseSums other) {
        int[] union = new int[places.length + other.places.length];
        double[] sums = new double[union.length];
        int count = 0;
        for (int i = 0, j = 0; i < places.length || j < other.places.length; count++) {
            int own = i < places.length ? places[i] : Integer.MAX_VALUE;
            int theirs = j < other.places.length ? other.places[j] : Integer.MAX_VALUE;
            union[count] = Math.min(own, theirs);
            sums[count] = (own <= theirs ? values[i++] : 0) + (theirs <= own ? other.values[j++] : 0);
        }
        return new SparseSums(Arrays.copyOf(union, count), Arrays.copyOf(sums, count));
    }

    Design.Sums on(BlockPattern pattern, int totals) {
        int root = totals + pattern.columns();
        int panels = root + pattern.rootSize() * (pattern.rootSize() + 1) / 2;
        double[] all = new double[panels + pattern.panelEntries()];
        for (int k = 0; k < places.length; k++) {
            all[places[k]] = values[k];
        }
        return new Design.Sums(
                BlockMatrix.unpack(
                        pattern, Arrays.copyOfRange(all, panels, all.length), Arrays.copyOfRange(all, root, panels)),
                Arrays.copyOfRange(all, totals, root),
                Arrays.copyOf(all, totals));
    }
}
