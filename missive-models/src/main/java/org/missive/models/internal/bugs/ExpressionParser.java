package org.missive.models.internal.bugs;

import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.program.Statement;
import org.missive.models.internal.program.Symbol;
import org.missive.models.internal.program.Symbols;

/** Parses expressions with the precedence of R. It knows which names are the counters of the loops around them. */
final class ExpressionParser {
    /** The deepest nesting of brackets and operators, which bounds every later recursion. */
    static final int DEEPEST = 100;

    private static final int COMPARISON = 2;
    private static final int SUM = 3;
    private static final int SPAN = 6;
    private static final List<Map<String, Op>> LEVELS = List.of(
            Map.of("||", Op.OR),
            Map.of("&&", Op.AND),
            Map.of(
                    "==",
                    Op.EQUALS,
                    "!=",
                    Op.DIFFERS,
                    "<",
                    Op.BELOW,
                    "<=",
                    Op.AT_MOST,
                    ">",
                    Op.ABOVE,
                    ">=",
                    Op.AT_LEAST),
            Map.of("+", Op.ADD, "-", Op.SUBTRACT),
            Map.of("*", Op.MULTIPLY, "/", Op.DIVIDE),
            Map.of("%*%", Op.MATRIX_PRODUCT, "%%", Op.MODULO, "%/%", Op.QUOTIENT));

    private final Tokens tokens;
    private final Symbols symbols;
    private final Deque<Statement.Loop> loops;
    private int depth;

    ExpressionParser(Tokens tokens, Symbols symbols, Deque<Statement.Loop> loops) {
        this.tokens = tokens;
        this.symbols = symbols;
        this.loops = loops;
    }

    Expr expression() {
        return binary(0);
    }

    private Expr binary(int level) {
        if (level == SPAN) {
            Expr from = unary();
            return tokens.accept(":") ? new Expr.Span(from, unary()) : from;
        }
        int entered = depth;
        if (level == COMPARISON && tokens.accept("!")) {
            deeper();
            Expr negated = Expr.apply(Op.NOT, binary(level));
            depth = entered;
            return negated;
        }
        Expr left = binary(level + 1);
        List<Expr> summands = new ArrayList<>();
        for (Op op = operator(level); op != null; op = operator(level)) {
            tokens.take();
            Expr right = binary(level + 1);
            if (level == SUM) {
                summands.add(op == Op.ADD ? right : Expr.apply(Op.NEGATE, right));
            } else {
                deeper();
                left = Expr.apply(op, left, right);
            }
        }
        depth = entered;
        summands.add(0, left);
        return sum(summands);
    }

    /** A balanced tree, so that a sum may have any number of terms. */
    private static Expr sum(List<Expr> terms) {
        int half = (terms.size() + 1) / 2;
        return terms.size() == 1
                ? terms.get(0)
                : Expr.apply(Op.ADD, sum(terms.subList(0, half)), sum(terms.subList(half, terms.size())));
    }

    private @Nullable Op operator(int level) {
        return tokens.kind() == Tokens.Kind.MARK ? LEVELS.get(level).get(tokens.token()) : null;
    }

    private Expr unary() {
        deeper();
        Expr result;
        if (tokens.accept("-")) {
            result = Expr.apply(Op.NEGATE, unary());
        } else if (tokens.accept("+")) {
            result = unary();
        } else {
            result = primary();
            if (tokens.accept("^") || tokens.accept("**")) {
                result = Expr.apply(Op.POWER, result, unary());
            }
        }
        depth--;
        return result;
    }

    private Expr primary() {
        if (tokens.kind() == Tokens.Kind.NUMBER) {
            return new Expr.Literal(Double.parseDouble(tokens.take()));
        }
        if (tokens.accept("(")) {
            Expr inner = expression();
            tokens.expect(")");
            return inner;
        }
        String place = tokens.place();
        String word = tokens.word("a number, a name or \"(\"");
        if (!tokens.is("(")) {
            return named(word);
        }
        Op op = Vocabulary.function(word, place);
        List<Expr> arguments = arguments();
        if (op.arity() < 0 ? arguments.isEmpty() : arguments.size() != op.arity()) {
            throw new BadInputException(
                    place,
                    word + " takes " + (op.arity() < 0 ? "at least 1 argument" : Words.count(op.arity(), "argument"))
                            + ", not " + arguments.size());
        }
        return new Expr.Apply(op, arguments);
    }

    /** A counter, or an array with any indices that follow its name. */
    Expr named(String word) {
        List<Expr> indices = new ArrayList<>();
        if (tokens.accept("[")) {
            do {
                indices.add(tokens.is(",") || tokens.is("]") ? new Expr.Whole() : expression());
            } while (tokens.accept(","));
            tokens.expect("]");
        }
        for (Iterator<Statement.Loop> outwards = loops.descendingIterator();
                indices.isEmpty() && outwards.hasNext(); ) {
            Symbol counter = outwards.next().counter();
            if (counter.name().equals(word)) {
                return new Expr.Counter(counter);
            }
        }
        return new Expr.Name(symbols.array(word), List.copyOf(indices));
    }

    List<Expr> arguments() {
        List<Expr> arguments = new ArrayList<>();
        tokens.expect("(");
        if (!tokens.is(")")) {
            do {
                arguments.add(expression());
            } while (tokens.accept(","));
        }
        tokens.expect(")");
        return List.copyOf(arguments);
    }

    private void deeper() {
        if (++depth > DEEPEST) {
            throw new BadInputException(
                    tokens.place(),
                    "the expression is nested more than " + DEEPEST + " deep; name some of its parts with <-");
        }
    }
}
