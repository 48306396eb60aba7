package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.missive.core.internal.util.RankedValues;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.variable.Evaluator;
import org.missive.regression.internal.variable.Ranked;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * A variable's distinct values, sorted across a cluster, so that knots lie exactly where one machine would put them.
 * Only counts and the values at the ranks asked for come back.
 *
 * @param starts the rank of each run's first value, followed by the number of values
 */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
record SortedRuns(Cluster<Run> runs, long[] starts) implements Ranked {
    /** How many of its values each block offers as places to cut. They decide the runs' sizes and nothing else. */
    private static final int CUTS_OFFERED = 8;

    /** Rising values, all below those of any run with a higher number. */
    record Run(int number, double[] values) implements Serializable {}

    static SortedRuns of(ClusterTable table, Expression variable, String term) {
        TrainingRows.Summary<double[]> values = frame -> distinct(new Evaluator(frame, term).finiteNumbers(variable));
        double[] offered = distinct(table.summarize(
                frame -> spaced(values.of(frame), CUTS_OFFERED), (one, other) -> joined(List.of(one, other))));
        double[] cuts = spaced(offered, table.blockCount() - 1);
        Cluster<Run> runs = table.blocks()
                .exchange(
                        cuts.length + 1,
                        block -> cut(values.of(block.frame()), cuts),
                        (number, pieces) -> new Run(
                                number,
                                distinct(joined(pieces.stream().map(Run::values).toList()))));
        double[] counts = runs.sum(run -> {
            double[] own = new double[cuts.length + 1];
            own[run.number()] = run.values().length;
            return own;
        });
        long[] starts = new long[counts.length + 1];
        for (int k = 0; k < counts.length; k++) {
            starts[k + 1] = starts[k] + (long) counts[k];
        }
        return new SortedRuns(runs, starts);
    }

    private static double[] distinct(double[] values) {
        RankedValues ranked = new RankedValues(values);
        return IntStream.range(0, ranked.count()).mapToDouble(ranked::get).toArray();
    }

    private static double[] joined(List<double[]> parts) {
        return parts.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    /** Values that divide a sorted array evenly. */
    private static double[] spaced(double[] sorted, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToDouble(k -> sorted[(int) ((long) sorted.length * k / (count + 1))])
                .toArray();
    }

    private static Map<Integer, Run> cut(double[] sorted, double[] cuts) {
        Map<Integer, Run> pieces = new HashMap<>();
        for (int number = 0, from = 0, to = 0; from < sorted.length; number++, from = to) {
            while (to < sorted.length && (number == cuts.length || sorted[to] < cuts[number])) {
                to++;
            }
            if (to > from) {
                pieces.put(number, new Run(number, Arrays.copyOfRange(sorted, from, to)));
            }
        }
        return pieces;
    }

    @Override
    public long count() {
        return starts[starts.length - 1];
    }

    @Override
    public double[] at(long... ranks) {
        long[] firsts = starts;
        return runs.sum(run -> Arrays.stream(ranks)
                .map(rank -> rank - firsts[run.number()])
                .mapToDouble(place -> place >= 0 && place < run.values().length ? run.values()[(int) place] : 0)
                .toArray());
    }

    void release() {
        runs.release();
    }
}
