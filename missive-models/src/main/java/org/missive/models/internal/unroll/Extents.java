package org.missive.models.internal.unroll;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.missive.core.BadInputException;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.NumberArray;
import org.missive.models.internal.program.Op;

/** Finds the dimensions of an expression's value, leaving out those of extent one as JAGS does, and checks that they agree. */
final class Extents {
    private static final int[] NUMBER = {};

    private final Expander expander;

    Extents(Expander expander) {
        this.expander = expander;
    }

    int length(Expr expression) {
        return (int) NumberArray.cells(of(expression));
    }

    int[] of(Expr expression) {
        if (expression instanceof Expr.Name name) {
            return ofName(name);
        }
        if (expression instanceof Expr.Apply apply) {
            return ofApply(apply);
        }
        if (expression instanceof Expr.Span span) {
            long length = (long) expander.whole(span.to(), "the end of a range")
                    - expander.whole(span.from(), "the start of a range")
                    + 1;
            return before(checked((double) Math.max(0, length)), NUMBER);
        }
        return expression instanceof Expr.Over over
                ? before(over.size(), over.body() instanceof Expr.Over ? of(over.body()) : NUMBER)
                : NUMBER;
    }

    private int checked(double length) {
        if (length > NumberArray.MOST_CELLS) {
            throw expander.bad("a vector would have more than " + NumberArray.MOST_CELLS + " values; check its range");
        }
        return (int) length;
    }

    private int[] ofName(Expr.Name name) {
        List<Expr> indices = name.indices();
        int[] extents = NUMBER;
        int rank = indices.isEmpty() ? expander.array(name).dimensions().length : indices.size();
        for (int axis = rank - 1; axis >= 0; axis--) {
            boolean whole = indices.isEmpty() || indices.get(axis) instanceof Expr.Whole;
            extents = before(whole ? expander.extent(name, axis) : length(indices.get(axis)), extents);
        }
        checked(NumberArray.cells(extents));
        return extents;
    }

    private int[] ofApply(Expr.Apply apply) {
        List<Expr> arguments = apply.arguments();
        if (apply.op().shape() == Op.Shape.ENTRYWISE) {
            int[] common = NUMBER;
            for (int i = 0; i < arguments.size(); i++) {
                int[] own = of(arguments.get(i));
                if (own.length > 0 && common.length > 0 && !Arrays.equals(own, common)) {
                    throw mismatch(apply, common, own);
                }
                common = own.length > 0 ? own : common;
            }
            return common;
        }
        return switch (apply.op()) {
            case INVERSE -> before(order(apply), before(order(apply), NUMBER));
            case TRANSPOSE -> {
                int[] own = matrix(apply, 0);
                yield own.length == 2 ? new int[] {own[1], own[0]} : own;
            }
            case MATRIX_PRODUCT -> {
                int[] sizes = productSizes(apply);
                yield before(sizes[0], before(sizes[2], NUMBER));
            }
            case DIM -> before(Math.max(1, of(arguments.get(0)).length), NUMBER);
            case CONCATENATE ->
                before(checked(arguments.stream().mapToDouble(this::length).sum()), NUMBER);
            case REPEAT ->
                before(
                        checked((double) length(arguments.get(0))
                                * Math.max(0, expander.whole(arguments.get(1), "the number of repeats"))),
                        NUMBER);
            default -> NUMBER;
        };
    }

    /** The rows, the shared extent and the columns of a product. A vector is a row on the left and a column on the right. */
    int[] productSizes(Expr.Apply apply) {
        int[] left = matrix(apply, 0);
        int[] right = matrix(apply, 1);
        int shared = left.length == 0 ? 1 : left[left.length - 1];
        if (shared != (right.length == 0 ? 1 : right[0])) {
            if (left.length + right.length == 1) {
                return new int[] {shared, 1, right.length == 0 ? 1 : right[0]};
            }
            throw mismatch(apply, left, right);
        }
        return new int[] {left.length == 2 ? left[0] : 1, shared, right.length == 2 ? right[1] : 1};
    }

    /** The order of a function's argument, which must be a square matrix. */
    int order(Expr.Apply apply) {
        int[] own = of(apply.arguments().get(0));
        if (own.length != 0 && (own.length != 2 || own[0] != own[1])) {
            throw expander.bad(apply.op().spelling() + " takes a square matrix, not " + describe(own));
        }
        return own.length == 0 ? 1 : own[0];
    }

    private int[] matrix(Expr.Apply apply, int argument) {
        int[] own = of(apply.arguments().get(argument));
        if (own.length > 2) {
            throw expander.bad(apply.op().spelling() + " takes vectors and matrices, not " + describe(own));
        }
        return own;
    }

    BadInputException mismatch(Expr.Apply apply, int[] one, int[] other) {
        return expander.bad(apply.op().spelling() + " is given " + describe(one) + " and " + describe(other)
                + "; make their sizes agree");
    }

    static String describe(int[] extents) {
        String sizes = Arrays.stream(extents).mapToObj(Integer::toString).collect(Collectors.joining(" by "));
        return extents.length == 0 ? "a number" : extents.length == 1 ? "a vector of " + sizes : "an array of " + sizes;
    }

    private static int[] before(int extent, int[] later) {
        if (extent == 1) {
            return later;
        }
        int[] joined = new int[later.length + 1];
        joined[0] = extent;
        System.arraycopy(later, 0, joined, 1, later.length);
        return joined;
    }
}
