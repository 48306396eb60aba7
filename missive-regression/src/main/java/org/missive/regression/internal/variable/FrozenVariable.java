package org.missive.regression.internal.variable;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Expression;

/**
 * A variable of a formula, frozen on the training data: a factor with its levels, or one or more numeric columns.
 *
 * @param label the variable as the formula spells it
 * @param levels null unless it is a factor
 * @param range the least and greatest training value of its first column; null if it was not recorded
 */
public record FrozenVariable(
        String label, List<Expression> parts, @Nullable Levels levels, double @Nullable [] range)
        implements Serializable {
    public FrozenVariable(String label, List<Expression> parts, @Nullable Levels levels) {
        this(label, parts, levels, null);
    }

    public static FrozenVariable freeze(Expression expression, TrainingRows rows) {
        String label = expression.text();
        List<Expression> parts = new Freezer(rows, label).columns(expression);
        Extent extent = rows.extent(parts.get(0), label);
        if (extent.labels().isEmpty()) {
            return new FrozenVariable(label, parts, null, new double[] {extent.least(), extent.greatest()});
        }
        Levels levels = Levels.sorted(extent.labels());
        if (levels.size() < 2) {
            throw new BadInputException(
                    label,
                    "every row has the level " + Words.quoted(levels.labels().get(0)) + "; remove the term");
        }
        return new FrozenVariable(
                label,
                parts,
                expression instanceof Expression.Call call && call.function().equals("relevel")
                        ? relevelled(call, levels)
                        : levels);
    }

    private static Levels relevelled(Expression.Call call, Levels sorted) {
        Expression given = call.arguments().size() == 2
                ? call.arguments().get(1)
                : call.options().get("ref");
        if (!(given instanceof Expression.Text baseline) || sorted.code(baseline.value()) == Levels.UNKNOWN) {
            throw new BadInputException(
                    call.text(), "ref must be one of the levels, in quotes; they are " + Words.list(sorted.labels()));
        }
        List<String> labels = new ArrayList<>(sorted.labels());
        labels.add(0, labels.remove(sorted.code(baseline.value())));
        return new Levels(labels);
    }

    /** Tells the rows in which it lies beyond the training data. */
    public IntPredicate beyondRange(Frame frame) {
        double[] ends = range;
        if (ends == null) {
            return row -> false;
        }
        double[] values = numbers(frame, 0);
        return row -> values[row] < ends[0] || values[row] > ends[1];
    }

    /** Freezes a variable that must be one numeric column. */
    public static FrozenVariable numeric(Expression expression, TrainingRows rows, String term) {
        return new FrozenVariable(expression.text(), List.of(new Freezer(rows, term).freeze(expression)), null);
    }

    public boolean isFactor() {
        return levels != null;
    }

    /** The number of levels or of numeric columns. */
    public int size() {
        return levels != null ? levels.size() : parts.size();
    }

    /** The name of one level's or one column's coefficient, as R's model.matrix gives it. */
    public String name(int index) {
        if (levels != null) {
            return label + levels.labels().get(index);
        }
        return parts.size() == 1 && !label.startsWith("poly(") ? label : label + (index + 1);
    }

    public Set<String> columns() {
        return parts.get(0).columns();
    }

    public double[] numbers(Frame frame, int part) {
        return new Evaluator(frame, label).finiteNumbers(parts.get(part));
    }

    /** Each row's level. One that the training data did not have is an error. */
    public int[] codes(Frame frame) {
        Levels known = Objects.requireNonNull(levels);
        Column.Labels column = new Evaluator(frame, label).labels(parts.get(0));
        int[] codes = known.codes(column);
        for (int row = 0; row < codes.length; row++) {
            if (codes[row] == Levels.UNKNOWN) {
                throw new BadInputException(
                        frame.place(row),
                        label + " has the new level "
                                + Words.quoted(column.levels().get(column.codes()[row])) + "; the model knows "
                                + Words.list(known.labels()) + ". Use one of those, or refit");
            }
        }
        return codes;
    }
}
