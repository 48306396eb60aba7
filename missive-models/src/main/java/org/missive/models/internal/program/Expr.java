package org.missive.models.internal.program;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** An expression, whose value is a number or an array of them. */
public sealed interface Expr {
    /** A number. */
    record Literal(double value) implements Expr {}

    /** The current value of a loop's counter. */
    record Counter(Symbol symbol) implements Expr {}

    /** Part of an array; with no indices, all of it. */
    record Name(Symbol symbol, List<Expr> indices) implements Expr {}

    /** An index left empty, which takes the whole dimension. */
    record Whole() implements Expr {}

    /** The whole numbers from one to another, both included. */
    record Span(Expr from, Expr to) implements Expr {}

    /** A function of other expressions. */
    record Apply(Op op, List<Expr> arguments) implements Expr {}

    /** The vector of a body's values as a counter takes its first {@code size} values. Nested, they make a matrix. */
    record Over(Symbol counter, int size, Expr body) implements Expr {}

    static Expr apply(Op op, Expr... arguments) {
        return new Apply(op, List.of(arguments));
    }

    /** The expressions directly inside this one. */
    default List<Expr> parts() {
        if (this instanceof Name name) {
            return name.indices();
        }
        if (this instanceof Apply apply) {
            return apply.arguments();
        }
        if (this instanceof Span span) {
            return List.of(span.from(), span.to());
        }
        return this instanceof Over over ? List.of(over.body()) : List.of();
    }

    /** Visits this expression and all those inside it. */
    default void visit(Consumer<Expr> visitor) {
        visitor.accept(this);
        for (Expr part : parts()) {
            part.visit(visitor);
        }
    }

    /** The counters that this expression reads and does not bind itself. */
    default Set<Symbol> counters() {
        Set<Symbol> found = new LinkedHashSet<>();
        if (this instanceof Counter counter) {
            found.add(counter.symbol());
        }
        for (Expr part : parts()) {
            found.addAll(part.counters());
        }
        if (this instanceof Over over) {
            found.remove(over.counter());
        }
        return found;
    }

    /** This expression with another in each place where a part of it stands free. */
    default Expr replace(Expr part, Expr by) {
        if (equals(part)) {
            return by;
        }
        if (this instanceof Over over) {
            return part.counters().contains(over.counter())
                    ? this
                    : new Over(over.counter(), over.size(), over.body().replace(part, by));
        }
        List<Expr> parts =
                parts().stream().map(inner -> inner.replace(part, by)).toList();
        if (this instanceof Name name) {
            return new Name(name.symbol(), parts);
        }
        if (this instanceof Apply apply) {
            return new Apply(apply.op(), parts);
        }
        return this instanceof Span ? new Span(parts.get(0), parts.get(1)) : this;
    }
}
