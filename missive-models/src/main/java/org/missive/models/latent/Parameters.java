package org.missive.models.latent;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.latent.Runs;

/**
 * A matrix of posterior means, in the data's own units, with the names of its rows and columns.
 *
 * @param values a row for each name in {@code rows}; the array is the caller's own
 */
public record Parameters(String name, List<String> rows, List<String> columns, double[][] values) {
    static Parameters of(String name, String prefix, List<String> columns, double[]... values) {
        return new Parameters(name, numbered(prefix, values.length), columns, Runs.copy(values));
    }

    static Parameters weights(String name, String prefix, double[] weights) {
        return of(name, prefix, List.of("probability"), Runs.split(weights, weights.length));
    }

    static List<String> numbered(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(index -> prefix + index).toList();
    }

    /** Names the columns of a result for each row. */
    static Map<String, double[]> byRow(Samples samples, Stream<String> names, IntFunction<DoubleStream> ofRow) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        names.forEach(name -> columns.put(name, new double[samples.rows()]));
        List<double[]> inOrder = List.copyOf(columns.values());
        for (int row = 0; row < samples.rows(); row++) {
            Workers.checkInterrupted();
            double[] values = ofRow.apply(row).toArray();
            for (int j = 0; j < values.length; j++) {
                inOrder.get(j)[row] = values[j];
            }
        }
        return columns;
    }
}
