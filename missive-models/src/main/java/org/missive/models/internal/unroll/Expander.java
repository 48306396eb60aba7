package org.missive.models.internal.unroll;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Op;

/** Writes one entry of an expression's value on a {@link Tape}. Subclasses say what becomes of a cell that the data do not give. */
abstract class Expander {
    /** The deepest nesting, counting through deterministic nodes, which keeps every recursion well within the stack. */
    private static final int DEEPEST = 600;

    private static final int MOST_STEPS = 50_000_000; // more is taken for a definition that explodes

    final Tape tape = new Tape();
    final Extents extents = new Extents(this);
    final ProgramLayout layout;
    final int[] counters;
    private final IdentityHashMap<Expr, OptionalDouble> settled = new IdentityHashMap<>();
    private double[] inverted = {};
    private double[] inverse = {};
    private String place = "the model";
    private @Nullable Definition current;
    private int row;
    private int depth;
    private int steps;

    Expander(ProgramLayout layout) {
        this.layout = layout;
        this.counters = new int[layout.program().symbols().count() + 1];
    }

    /** Writes a cell that a statement defines and that has no known value. */
    abstract void unknown(Definition definer, int cell);

    /** Writes a stand-in for a cell whose index is not known. */
    abstract void unlocated(Expr.Name name);

    /** Whether a product with a known zero should be dropped. Data are left alone, or each pattern of zeros would be a shape. */
    boolean dropsZeros() {
        return false;
    }

    /** Starts on an empty tape, outside any row. */
    final void begin(String where) {
        place = where;
        current = null;
        tape.truncate(0);
        depth = 0;
        steps = 0;
    }

    /** Starts on an empty tape, in one row of a definition. */
    final void begin(Definition definition, int inRow) {
        begin(definition.statement().place());
        current = definition;
        row = inRow;
        definition.bind(inRow, counters);
    }

    final BadInputException bad(String problem) {
        return new BadInputException(current == null ? place : current.place(row), problem);
    }

    final ModelArray array(Expr.Name name) {
        ModelArray array = layout.array(name.symbol());
        if (!array.sized()) {
            throw bad(layout.whyUnsized(array));
        }
        return array;
    }

    /** One dimension of an array. A single number may be indexed as an array of one. */
    final int extent(Expr.Name name, int axis) {
        ModelArray array = array(name);
        int rank = array.dimensions().length;
        if (!name.indices().isEmpty() && name.indices().size() != rank && array.size() != 1) {
            throw bad(array.name() + " has " + Words.count(rank, "dimension") + " but is indexed in "
                    + name.indices().size());
        }
        return axis < rank ? array.dimensions()[axis] : 1;
    }

    /** Writes entry {@code k} of a value, counting with the last index fastest. A single number ignores {@code k}. */
    final void emit(Expr expression, int k) {
        if (++depth > DEEPEST || ++steps > MOST_STEPS) {
            throw bad(
                    "the deterministic nodes here nest too deeply to be written out; make each step random, as in x[t] ~ dnorm(x[t-1], tau), or use sum()");
        }
        if (expression instanceof Expr.Counter counter) {
            tape.known(counters[counter.symbol().id()]);
        } else if (expression instanceof Expr.Name name) {
            emitName(name, k);
        } else if (expression instanceof Expr.Literal literal) {
            tape.known(literal.value());
        } else if (expression instanceof Expr.Apply apply) {
            emitApply(apply, k);
        } else if (expression instanceof Expr.Span span) {
            tape.known((double) whole(span.from(), "the start of a range") + k % Math.max(1, extents.length(span)));
        } else if (expression instanceof Expr.Over over) {
            int inner = over.body() instanceof Expr.Over ? extents.length(over.body()) : 1;
            int outside = counters[over.counter().id()];
            counters[over.counter().id()] = layout.origin() + k / inner % over.size();
            emit(over.body(), k % inner);
            counters[over.counter().id()] = outside;
        }
        depth--;
    }

    /** An entry of a value if it is known, and otherwise NaN. The tape is left as it was. */
    final double peek(Expr expression, int k) {
        int mark = tape.size();
        emit(expression, k);
        double value = tape.isKnown(mark) ? tape.operand(mark) : Double.NaN;
        tape.truncate(mark);
        return value;
    }

    /** A value that must be a known whole number. */
    int whole(Expr expression, String what) {
        double value = peek(expression, 0);
        if (value != (int) value || extents.length(expression) != 1) {
            throw bad(what + " must be one whole number that the data fix"
                    + (Double.isNaN(value) || value == (int) value ? "" : ", not " + Words.number(value)));
        }
        return (int) value;
    }

    /** The cell that is entry {@code k} of part of an array, or -1 if an index is not known. */
    final int locate(Expr.Name name, int k) {
        List<Expr> indices = name.indices();
        if (indices.isEmpty()) {
            return k % Math.max(1, array(name).size());
        }
        int cell = 0;
        int stride = 1;
        boolean known = true;
        for (int axis = indices.size() - 1, rest = k; axis >= 0; axis--) {
            Expr index = indices.get(axis);
            int extent = extent(name, axis);
            int length = index instanceof Expr.Whole ? extent : rest == 0 ? 1 : extents.length(index);
            int within = rest % Math.max(1, length);
            rest /= Math.max(1, length);
            double at = index instanceof Expr.Whole ? within : peek(index, within) - layout.origin();
            known &= !Double.isNaN(at);
            if (at < 0 || at >= extent || (known && at != (int) at)) {
                throw bad(name.symbol().name() + " has no index " + Words.number(at + layout.origin())
                        + (indices.size() > 1 ? " in dimension " + (axis + 1) : "") + "; its indices run from "
                        + layout.origin() + " to " + (extent + layout.origin() - 1));
            }
            cell += stride * (int) at;
            stride *= extent;
        }
        return known ? cell : -1;
    }

    private void emitName(Expr.Name name, int k) {
        int cell = locate(name, k);
        if (cell < 0) {
            unlocated(name);
        } else {
            emitCell(array(name), cell);
        }
    }

    final void emitCell(ModelArray array, int cell) {
        if (array.size() == 0) {
            throw bad(array.name() + " is empty; give it at least one value");
        }
        if (!Double.isNaN(array.value(cell))) {
            tape.known(array.value(cell));
            return;
        }
        Definition definer = array.definer(cell);
        if (definer == null) {
            throw bad(array.label(cell)
                    + " has no value and no statement defines it; give it one in the data, or a distribution with ~");
        }
        unknown(definer, cell);
    }

    private void emitApply(Expr.Apply apply, int k) {
        Op op = apply.op();
        List<Expr> arguments = apply.arguments();
        int mark = tape.size();
        if (op == Op.IF_ELSE && !Double.isNaN(peek(arguments.get(0), k))) {
            emit(arguments.get(peek(arguments.get(0), k) != 0 ? 1 : 2), k);
        } else if (op == Op.MULTIPLY) {
            multiply(arguments.get(0), k, arguments.get(1), k);
        } else if (op.shape() == Op.Shape.ENTRYWISE) {
            for (int i = 0; i < arguments.size(); i++) {
                emit(arguments.get(i), k);
            }
            tape.apply(op, mark, arguments.size());
        } else if (op.shape() == Op.Shape.REDUCTION) {
            reduce(apply);
        } else {
            rearrange(apply, k);
        }
    }

    private void multiply(Expr left, int leftEntry, Expr right, int rightEntry) {
        int mark = tape.size();
        emit(left, leftEntry);
        boolean zero = tape.isKnown(mark) && tape.operand(mark) == 0;
        int middle = tape.size();
        emit(right, rightEntry);
        if ((zero || (tape.isKnown(middle) && tape.operand(middle) == 0)) && dropsZeros()) {
            tape.truncate(mark);
            tape.known(0);
        } else {
            tape.apply(Op.MULTIPLY, mark, 2);
        }
    }

    /** A reduction of plain data, such as the mean in {@code x[i] - mean(x)}, is worked out once. */
    private void reduce(Expr.Apply apply) {
        OptionalDouble earlier = settled.get(apply);
        if (earlier != null && earlier.isPresent()) {
            tape.known(earlier.getAsDouble());
            return;
        }
        if (apply.op() == Op.LOG_DETERMINANT) {
            extents.order(apply);
        }
        int mark = tape.size();
        int count = 0;
        for (int i = 0; i < apply.arguments().size(); i++) {
            count += emitAll(apply.arguments().get(i));
        }
        tape.apply(apply.op(), mark, count);
        if (earlier == null) {
            boolean fixed = tape.isKnown(mark) && apply.counters().isEmpty() && layout.isData(apply);
            settled.put(apply, fixed ? OptionalDouble.of(tape.operand(mark)) : OptionalDouble.empty());
        }
    }

    /** Writes every entry of a value, and returns how many there are. */
    final int emitAll(Expr expression) {
        int length = extents.length(expression);
        for (int k = 0; k < length; k++) {
            emit(expression, k);
        }
        return length;
    }

    private void rearrange(Expr.Apply apply, int entry) {
        List<Expr> arguments = apply.arguments();
        Expr first = arguments.get(0);
        int k = entry == 0 ? 0 : entry % extents.length(apply);
        switch (apply.op()) {
            case LENGTH -> tape.known(extents.length(first));
            case DIM -> tape.known(extents.of(first).length == 0 ? 1 : extents.of(first)[k]);
            case REPEAT -> emit(first, k % Math.max(1, extents.length(first)));
            case INVERSE -> invert(apply, k);
            case TRANSPOSE -> {
                int[] own = extents.of(first);
                emit(first, own.length == 2 ? k % own[0] * own[1] + k / own[0] : k);
            }
            case INNER_PRODUCT -> {
                int length = extents.length(first);
                if (length != extents.length(arguments.get(1))) {
                    throw extents.mismatch(apply, extents.of(first), extents.of(arguments.get(1)));
                }
                sumOfProducts(arguments, length, 0, 0, 1);
            }
            case MATRIX_PRODUCT -> {
                int[] sizes = extents.productSizes(apply);
                sumOfProducts(arguments, sizes[1], k / sizes[2] * sizes[1], k % sizes[2], sizes[2]);
            }
            default -> {
                int part = 0;
                for (; part < arguments.size() - 1 && k >= extents.length(arguments.get(part)); part++) {
                    k -= extents.length(arguments.get(part));
                }
                emit(arguments.get(part), k);
            }
        }
    }

    private void sumOfProducts(List<Expr> sides, int count, int leftFirst, int rightFirst, int rightStride) {
        int mark = tape.size();
        for (int i = 0; i < count; i++) {
            multiply(sides.get(0), leftFirst + i, sides.get(1), rightFirst + i * rightStride);
        }
        tape.apply(Op.SUM, mark, count);
    }

    private void invert(Expr.Apply apply, int k) {
        extents.order(apply);
        int mark = tape.size();
        int count = emitAll(apply.arguments().get(0));
        if (!tape.allKnown(mark)) {
            tape.known(k);
            tape.apply(Op.INVERSE, mark, count + 1);
            return;
        }
        double[] matrix = tape.operands(mark);
        if (!Arrays.equals(matrix, inverted)) {
            inverted = matrix;
            inverse = Op.inverse(matrix);
        }
        tape.truncate(mark);
        tape.known(inverse[k]);
    }
}
