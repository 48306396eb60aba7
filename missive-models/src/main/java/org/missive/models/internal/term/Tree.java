package org.missive.models.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.missive.models.internal.program.Op;

/** One expression for many rows at once. Two different leaves are different entries in every row. */
public sealed interface Tree {
    /** A column of known numbers. */
    record Known(double[] values) implements Tree {
        @Override
        public double at(int row, double[] inputs) {
            return Columns.at(values, row);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Known known && Arrays.equals(values, known.values);
        }

        @Override
        public int hashCode() {
            return Double.hashCode(values[0]);
        }
    }

    /** A column of entries of one variable. */
    record Leaf(Latent latent, int[] entries) implements Tree {
        @Override
        public double at(int row, double[] inputs) {
            throw new IllegalStateException("a leaf has no value until it is bound");
        }

        public int entry(int row) {
            return Columns.at(entries, row);
        }
    }

    /** One of the numbers given to {@link #at}. */
    record Input(int index) implements Tree {
        @Override
        public double at(int row, double[] inputs) {
            return inputs[index];
        }
    }

    /** An operator. */
    record Call(Op op, List<Tree> parts) implements Tree {
        @Override
        public double at(int row, double[] inputs) {
            if (op.simple()) {
                return op.of(
                        parts.get(0).at(row, inputs),
                        parts.size() > 1 ? parts.get(1).at(row, inputs) : 0);
            }
            return op.of(values(parts, row, inputs), 0, parts.size());
        }
    }

    /** A product of two residuals, whose mean is taken from their means and covariance so that nothing cancels. */
    record Pair(Tree first, Tree second) implements Tree {
        @Override
        public double at(int row, double[] inputs) {
            return first.at(row, inputs) * second.at(row, inputs);
        }

        @Override
        public List<Tree> parts() {
            return List.of(first, second);
        }
    }

    /** A function of which nothing is known but its values. */
    record Opaque(ToDoubleFunction<double[]> function, List<Tree> parts) implements Tree {
        @Override
        public double at(int row, double[] inputs) {
            return function.applyAsDouble(values(parts, row, inputs));
        }
    }

    /** The value in one row, once the leaves have been replaced by inputs. */
    double at(int row, double[] inputs);

    default List<Tree> parts() {
        return List.of();
    }

    private static double[] values(List<Tree> parts, int row, double[] inputs) {
        double[] values = new double[parts.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = parts.get(i).at(row, inputs);
        }
        return values;
    }

    static Tree of(double shared) {
        return new Known(Columns.of(shared));
    }

    static Tree call(Op op, Tree... parts) {
        return call(op, List.of(parts));
    }

    /** An operator, with what is known worked out, and with zeros and ones that all rows share dropped. */
    static Tree call(Op op, List<Tree> parts) {
        Tree first = parts.get(0);
        Tree last = parts.get(parts.size() - 1);
        if ((op == Op.ADD && first.is(0)) || (op == Op.MULTIPLY && (first.is(1) || last.is(0)))) {
            return last;
        }
        boolean scales = op == Op.MULTIPLY || op == Op.DIVIDE || op == Op.POWER;
        boolean shifts = op == Op.ADD || op == Op.SUBTRACT;
        if ((shifts && last.is(0)) || (scales && last.is(1)) || (op == Op.MULTIPLY && first.is(0))) {
            return first;
        }
        return new Call(op, List.copyOf(parts)).folded();
    }

    /** This, or its value if its parts are all known. */
    default Tree folded() {
        int rows = 1;
        for (Tree part : parts()) {
            if (!(part instanceof Known known)) {
                return this;
            }
            rows = Math.max(rows, known.values().length);
        }
        Columns.Builder column = new Columns.Builder();
        double[] none = {};
        for (int row = 0; row < rows; row++) {
            column.add(at(row, none));
        }
        return new Known(column.build());
    }

    /** Whether this is the same given number in every row. */
    default boolean is(double shared) {
        return this instanceof Known known && Columns.is(known.values(), shared);
    }

    default boolean isCall(Op op) {
        return this instanceof Call call && call.op() == op;
    }

    default Tree part(int index) {
        return parts().get(index);
    }

    default Tree plus(Tree other) {
        return call(Op.ADD, this, other);
    }

    default Tree plus(double other) {
        return plus(of(other));
    }

    default Tree minus(Tree other) {
        return call(Op.SUBTRACT, this, other);
    }

    default Tree times(Tree other) {
        return call(Op.MULTIPLY, this, other);
    }

    default Tree times(double other) {
        return times(of(other));
    }

    default Tree apply(Op op) {
        return call(op, this);
    }

    default Tree log() {
        return apply(Op.LOG);
    }

    default Set<Leaf> leaves() {
        Set<Leaf> found = new LinkedHashSet<>();
        addLeaves(found);
        return found;
    }

    private void addLeaves(Set<Leaf> found) {
        if (this instanceof Leaf leaf) {
            found.add(leaf);
        }
        for (Tree part : parts()) {
            part.addLeaves(found);
        }
    }

    /** Whether the known numbers in it are the same in every row. */
    default boolean uniform() {
        for (Tree part : parts()) {
            if (!part.uniform()) {
                return false;
            }
        }
        return !(this instanceof Known known) || known.values().length == 1;
    }

    /** This with each of some subtrees replaced by the input of the same index. */
    default Tree bind(List<? extends Tree> inputs) {
        if (inputs.contains(this)) {
            return new Input(inputs.indexOf(this));
        }
        List<Tree> bound = new ArrayList<>();
        for (Tree part : parts()) {
            bound.add(part.bind(inputs));
        }
        if (this instanceof Call call) {
            return new Call(call.op(), bound);
        }
        if (this instanceof Opaque opaque) {
            return new Opaque(opaque.function(), bound);
        }
        return this instanceof Pair ? new Pair(bound.get(0), bound.get(1)) : this;
    }
}
