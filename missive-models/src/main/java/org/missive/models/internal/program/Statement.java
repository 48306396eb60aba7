package org.missive.models.internal.program;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One relation, repeated over the loops around it.
 *
 * @param place where it was written, for messages
 * @param branch empty, or a discrete variable and the value that it must take for the target to exist
 */
public record Statement(String place, List<Loop> loops, Expr.Name target, Relation relation, List<Expr> branch) {
    /** A counter that takes the whole numbers from one bound to another. */
    public record Loop(Symbol counter, Expr from, Expr to) {}

    public String name() {
        return target.symbol().name();
    }

    /** The distribution, if the target is drawn from one. */
    public @Nullable Law law() {
        return relation instanceof Relation.Drawn drawn ? drawn.law() : null;
    }

    /** The arrays that the right-hand side reads. */
    public Set<Symbol> reads() {
        Set<Symbol> read = new LinkedHashSet<>();
        for (List<Expr> expressions : List.of(relation.expressions(), branch)) {
            expressions.forEach(expression -> expression.visit(part -> {
                if (part instanceof Expr.Name name) {
                    read.add(name.symbol());
                }
            }));
        }
        return read;
    }
}
