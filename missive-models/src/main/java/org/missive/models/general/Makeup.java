package org.missive.models.general;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.program.Symbol;

/**
 * What a quantity is made of.
 *
 * @param model null for a constant, which belongs to any
 * @param name the name of the whole array that this is, if it is one
 */
record Makeup(
        @Nullable Model model,
        Expr entry,
        int depth,
        long size,
        @Nullable String name) {
    private static final int DEEPEST = 200; // levels, well within the stack
    private static final int LARGEST = 1_000_000; // operations; more is taken for a runaway loop

    static Makeup of(@Nullable Model model, Expr entry) {
        return new Makeup(model, entry, 1, 1, null);
    }

    /** An expression that is built from others. */
    static Makeup of(Expr entry, List<Makeup> parts) {
        Model model = null;
        int depth = 0;
        long size = 1;
        for (Makeup part : parts) {
            if (model != null && part.model != null && !model.equals(part.model)) {
                throw new BadInputException(
                        "an expression", "its parts belong to different models; declare them in one");
            }
            model = model == null ? part.model : model;
            depth = Math.max(depth, part.depth);
            size += part.size;
        }
        if (depth >= DEEPEST || size > LARGEST) {
            throw new BadInputException(
                    "an expression",
                    "it is nested more than " + DEEPEST
                            + " deep, or is too large; use a sum over a plate, or Real.sum");
        }
        return new Makeup(model, entry, depth + 1, size, null);
    }

    static Makeup apply(Op op, List<Makeup> parts) {
        return of(new Expr.Apply(op, parts.stream().map(Makeup::entry).toList()), parts);
    }

    Makeup with(Symbol counter, Makeup index) {
        return of(entry.replace(new Expr.Counter(counter), index.entry), List.of(this, index));
    }

    Makeup over(Plate plate, Symbol counter) {
        return of(plate.over(counter, entry), List.of(this, plate.index().makeup()));
    }
}
