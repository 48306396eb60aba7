package org.missive.regression.internal.serial;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Terms;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.variable.Evaluator;
import org.missive.regression.internal.variable.Freezer;
import org.missive.regression.internal.variable.TrainingRows;

/** Puts the rows of ar(time, g) in order within each series. */
public final class Series {
    /** How much longer than the shortest step a step may be and still count as one, as the months of a year do. */
    private static final double EVEN = 1.5;

    private Series() {}

    /**
     * For each row, the one before it in its series or -1.
     *
     * @param origins where each row stands in the table, which is its time if the call names none
     */
    public static int[] predecessors(Expression.Call call, Frame frame, int[] origins, Consumer<String> notes) {
        Evaluator evaluator = new Evaluator(frame, call.text());
        List<Expression> arguments = call.arguments();
        double[] times = arguments.isEmpty()
                ? Arrays.stream(origins).asDoubleStream().toArray()
                : evaluator.finiteNumbers(new Freezer(TrainingRows.of(frame), call.text()).freeze(arguments.get(0)));
        int[] series = arguments.size() < 2 ? new int[origins.length] : series(arguments.get(1), frame, call);
        int[] byTime = IntStream.range(0, origins.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(row -> series[row]).thenComparingDouble(row -> times[row]))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] previous = new int[origins.length];
        double[] steps = new double[origins.length];
        int count = 0;
        for (int k = 0; k < byTime.length; k++) {
            int row = byTime[k];
            previous[row] = k > 0 && series[byTime[k - 1]] == series[row] ? byTime[k - 1] : -1;
            if (previous[row] >= 0) {
                steps[count] = times[row] - times[previous[row]];
                if (steps[count++] == 0) {
                    throw new BadInputException(
                            frame.place(row),
                            call.text()
                                    + " finds this time twice in one series; name each row's series, as in ar(time, g), or remove the repeat");
                }
            }
        }
        if (count == 0) {
            throw new BadInputException(
                    call.text(), "every series has one row, so there is no correlation to learn; check the grouping");
        }
        double shortest = Arrays.stream(steps, 0, count).min().orElseThrow();
        long gaps = Arrays.stream(steps, 0, count)
                .filter(step -> step > EVEN * shortest)
                .count();
        if (gaps > 0) {
            notes.accept(call.text() + " counts rows, not time, and " + gaps + " of its " + Words.count(count, "step")
                    + " are longer than the shortest");
        }
        return previous;
    }

    private static int[] series(Expression grouping, Frame frame, Expression.Call call) {
        List<List<Expression>> products = Terms.of(grouping, List.of()).products();
        if (products.size() != 1) {
            throw new BadInputException(call.text(), "its series must be one grouping, such as g or a:b");
        }
        return Grouping.labels(grouping.text(), products.get(0), frame).codes();
    }

    /** Whether some series runs from one group into another, so that the groups cannot be eliminated one by one. */
    static boolean crosses(int[] previous, int[] groups) {
        return IntStream.range(0, previous.length)
                .anyMatch(row -> previous[row] >= 0 && groups[previous[row]] != groups[row]);
    }
}
