package org.missive.models.internal.unroll;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.term.Tree;

/**
 * One row's expressions in postfix order, with all that is known worked out. The code says what shape they have, and
 * the operands say which numbers and entries fill it, so rows with the same code make one tree. It is reused, so that
 * a row costs no object.
 */
final class Tape {
    private static final int KNOWN = -1;
    private static final int OP_BITS = 8;
    private static final Op[] OPS = Op.values();

    private int[] code = new int[16];
    private double[] operands = new double[16];
    private int size;

    int size() {
        return size;
    }

    void truncate(int newSize) {
        size = newSize;
    }

    void known(double value) {
        push(KNOWN, value);
    }

    /** An entry of the definition with this number. */
    void leaf(int definition, int entry) {
        push(-2 - 2 * definition, entry);
    }

    /** The same entry as the leaf at an earlier place. */
    void again(int place) {
        push(-3 - 2 * place, 0);
    }

    boolean isLeaf(int place, int definition, int entry) {
        return place < size && code[place] == -2 - 2 * definition && operands[place] == entry;
    }

    /** Whether all that was written from a place on is one known number. */
    boolean isKnown(int from) {
        return size == from + 1 && code[from] == KNOWN;
    }

    /** Whether all that was written from a place on is known numbers. */
    boolean allKnown(int from) {
        for (int place = from; place < size; place++) {
            if (code[place] != KNOWN) {
                return false;
            }
        }
        return true;
    }

    /** Whether any of some operators was written from a place on. */
    boolean uses(int from, Set<Op> ops) {
        return Arrays.stream(code, from, size).anyMatch(one -> one >= 0 && ops.contains(OPS[one % (1 << OP_BITS)]));
    }

    double operand(int place) {
        return operands[place];
    }

    double[] operands(int from) {
        return Arrays.copyOfRange(operands, from, size);
    }

    /** Applies an operator to the arguments that were written from a place on. */
    @SuppressWarnings("EnumOrdinal") // the code never leaves this class
    void apply(Op op, int from, int arguments) {
        if (size - from == arguments && allKnown(from)) {
            double value = op.of(operands, from, arguments);
            size = from;
            known(value);
        } else {
            push(op.ordinal() + (arguments << OP_BITS), 0);
        }
    }

    private void push(int instruction, double operand) {
        if (size == code.length) {
            code = Arrays.copyOf(code, 2 * size);
            operands = Arrays.copyOf(operands, 2 * size);
        }
        code[size] = instruction;
        operands[size++] = operand;
    }

    int[] code() {
        return Arrays.copyOf(code, size);
    }

    boolean hasCode(int[] other) {
        return Arrays.equals(code, 0, size, other, 0, other.length);
    }

    int codeHash() {
        int hash = size;
        for (int place = 0; place < size; place++) {
            hash = 31 * hash + code[place];
        }
        return hash;
    }

    /** The trees that a code makes of a column of operands for each of its places. */
    static List<Tree> trees(int[] code, IntFunction<double[]> columns, IntFunction<Latent> latents) {
        List<Tree> stack = new ArrayList<>();
        Tree[] leaves = new Tree[code.length];
        for (int place = 0; place < code.length; place++) {
            int instruction = code[place];
            if (instruction >= 0) {
                List<Tree> arguments = stack.subList(stack.size() - (instruction >> OP_BITS), stack.size());
                Tree call = Tree.call(OPS[instruction & ((1 << OP_BITS) - 1)], List.copyOf(arguments));
                arguments.clear();
                stack.add(call);
            } else if (instruction == KNOWN) {
                stack.add(new Tree.Known(columns.apply(place)));
            } else if (instruction % 2 == 0) {
                int[] entries = Arrays.stream(columns.apply(place))
                        .mapToInt(entry -> (int) entry)
                        .toArray();
                leaves[place] = new Tree.Leaf(latents.apply((-2 - instruction) / 2), entries);
                stack.add(leaves[place]);
            } else {
                stack.add(leaves[(-3 - instruction) / 2]);
            }
        }
        return stack;
    }
}
