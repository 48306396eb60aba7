package org.missive.models.internal.program;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The right-hand side of a statement. */
public sealed interface Relation {
    /** Every expression that it reads. */
    List<Expr> expressions();

    /** The target equals an expression. */
    record Equal(Expr value) implements Relation {
        @Override
        public List<Expr> expressions() {
            return List.of(value);
        }
    }

    /** The target is drawn from a distribution. Its bounds are none, or the lower and the upper, which may be infinite. */
    record Drawn(Law law, List<Expr> parameters, List<Expr> bounds) implements Relation {
        @Override
        public List<Expr> expressions() {
            return Stream.concat(parameters.stream(), bounds.stream()).toList();
        }
    }

    /** A factor whose logarithm is a user's function of the inputs' values. */
    record Scored(ToDoubleFunction<double[]> logFactor, List<Expr> expressions) implements Relation {}

    /** A factor whose term of the bound, and its gradient, are a user's functions of the inputs' expectations. */
    record Custom(ToDoubleFunction<double[]> term, BiConsumer<double[], double[]> gradient, List<Expr> expressions)
            implements Relation {}

    /** A user's likelihood of a whole vector, whose belief is then a set of weighted samples. */
    record Sampled(RowScore logLikelihood, int samples, List<Expr> expressions) implements Relation {}

    /** A log likelihood that differs from row to row. */
    @FunctionalInterface
    interface RowScore {
        double at(int row, double[] point);
    }
}
