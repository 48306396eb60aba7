package org.missive.regression.internal.variable;

import java.io.Serializable;
import java.util.List;
import org.missive.core.internal.linalg.Vectors;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Expression;

/**
 * The rows that a formula is frozen on. They may lie on other machines, so a term never sees them whole: it asks for
 * summaries that can be made of each part and merged.
 */
public interface TrainingRows {
    /** A summary of some of the rows. */
    @FunctionalInterface
    interface Summary<S> extends Serializable {
        S of(Frame frame);
    }

    /** The summary of two parts together. It may change the first. */
    @FunctionalInterface
    interface Merge<S> extends Serializable {
        S of(S one, S other);
    }

    /** Rows that are all in one frame. */
    static TrainingRows of(Frame frame) {
        return new TrainingRows() {
            @Override
            public long count() {
                return frame.rows();
            }

            @Override
            public boolean has(String column) {
                return frame.has(column);
            }

            @Override
            public <S extends Serializable> S summarize(Summary<S> summary, Merge<S> merge) {
                return summary.of(frame);
            }

            @Override
            public List<double[]> points(List<Expression> variables, String term) {
                return variables.stream()
                        .map(new Evaluator(frame, term)::finiteNumbers)
                        .toList();
            }
        };
    }

    long count();

    boolean has(String column);

    <S extends Serializable> S summarize(Summary<S> summary, Merge<S> merge);

    /** For each of some frozen variables a column, which together are distributed as the rows are. */
    List<double[]> points(List<Expression> variables, String term);

    /** The distinct values of a column; for one of the {@link #points}, those of all the rows. */
    default Ranked distinct(double[] column) {
        return Ranked.of(column);
    }

    /** The moments of some columns, given those of a part. */
    default Moments[] moments(Summary<Moments[]> ofPart) {
        return summarize(frame -> new Moments.Pooled(frame.rows(), ofPart.of(frame)), Moments.Pooled::plus)
                .columns();
    }

    /** The moments of a frozen expression. */
    default Moments moments(Expression expression, String term) {
        return moments(frame -> new Moments[] {Moments.of(new Evaluator(frame, term).finiteNumbers(expression))})[0];
    }

    /** Some sums, given those of a part. */
    default double[] sums(Summary<double[]> ofPart) {
        return summarize(ofPart, (one, other) -> Vectors.along(one, 1, other));
    }

    /** What a frozen expression's values are like. */
    default Extent extent(Expression expression, String term) {
        return summarize(frame -> Extent.of(new Evaluator(frame, term).evaluate(expression)), Extent::plus);
    }
}
