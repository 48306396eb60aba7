package org.missive.models.planning;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.missive.core.internal.discrete.SparseColumns;
import org.missive.core.internal.util.Words;

/** What the agent would like to see: a distribution over the joint outcomes of a group of observations. */
public final class Preference {
    private final List<Domain> variables;
    private final int[] members;
    private final double[] logProbabilities;

    /** The member with most values gives the table's rows, and the others its columns, which keeps columns few. */
    private final int widest;

    private final int[] others;
    private final SparseColumns table;

    Preference(List<Domain> variables, int[] members, double[] logProbabilities) {
        this.variables = variables;
        this.members = members;
        this.logProbabilities = logProbabilities;
        int at = variables.indexOf(Collections.max(variables, Comparator.comparingInt(Domain::size)));
        widest = members[at];
        others = Arrays.stream(members).filter(member -> member != members[at]).toArray();
        int rows = variables.get(at).size();
        int run = variables.stream().skip(at + 1L).mapToInt(Domain::size).reduce(1, Math::multiplyExact);
        table = SparseColumns.ofNumbers(
                rows,
                logProbabilities.length / rows,
                column -> IntStream.range(0, rows)
                        .mapToDouble(row -> logProbabilities[(column / run * rows + row) * run + column % run])
                        // A zero preference is allowed only where the prediction is zero too.
                        .map(log -> Double.isInfinite(log) ? 0 : log)
                        .toArray());
    }

    /** The names of the observations in the group. */
    public List<String> observations() {
        return variables.stream().map(Domain::name).toList();
    }

    /** The number of joint outcomes. */
    public int outcomes() {
        return logProbabilities.length;
    }

    /** The outcome at a position from 0, with the last observation changing fastest. */
    public Given outcome(int position) {
        return new Given(variables, Objects.checkIndex(position, outcomes()));
    }

    /** The log of the preferred probability of the outcome at a position. */
    public double logProbability(int position) {
        return logProbabilities[position];
    }

    static String place(List<String> observations) {
        return "preference over "
                + Words.list(observations.stream().map(Words::quoted).toList());
    }

    int[] members() {
        return members;
    }

    int widest() {
        return widest;
    }

    int[] others() {
        return others;
    }

    SparseColumns table() {
        return table;
    }
}
