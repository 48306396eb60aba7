package org.missive.regression.internal.formula;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** Parses expressions with R's precedence. */
public final class Parser {
    /** The deepest that brackets, calls and changes of operator may nest. */
    public static final int MOST_NESTING = 100;

    /** Binary operators, loosest first. Negation binds just tighter than {@code &}, and a sign than {@code :}. */
    private static final List<List<String>> LEVELS = List.of(
            List.of("~"),
            List.of("|", "||"),
            List.of("&"),
            List.of("==", "!=", "<", ">", "<=", ">="),
            List.of("+", "-"),
            List.of("*", "/"),
            List.of("%in%", "%%"),
            List.of(":"));

    private static final int COMPARISON = 3;

    private final String source;
    private final List<Lexer.Token> tokens;
    private int next;
    private int depth;

    private Parser(String source) {
        this.source = source;
        this.tokens = Lexer.tokens(source);
    }

    public static Expression parse(String source) {
        Parser parser = new Parser(source);
        Expression expression = parser.operation(0);
        if (parser.peek().kind() != Lexer.Kind.END) {
            throw parser.unexpected();
        }
        return expression;
    }

    private Expression operation(int level) {
        if (level == LEVELS.size()) {
            return signed();
        }
        int entered = depth;
        List<Expression> operands = new ArrayList<>(List.of(operation(level + 1)));
        String current = "";
        while (peek().kind() == Lexer.Kind.SYMBOL && LEVELS.get(level).contains(peek().text())) {
            String operator = tokens.get(next++).text();
            if (operands.size() > 1 && !operator.equals(current)) {
                descend();
                operands = new ArrayList<>(List.of(new Expression.Operation(current, operands)));
            }
            current = operator;
            operands.add(operation(level + 1));
        }
        depth = entered;
        return operands.size() == 1 ? operands.get(0) : new Expression.Operation(current, operands);
    }

    private Expression signed() {
        descend();
        Expression result;
        if (accept("!")) {
            result = new Expression.Unary("!", operation(COMPARISON));
        } else if (peek().is("-") || peek().is("+")) {
            result = new Expression.Unary(tokens.get(next++).text(), signed());
        } else {
            Expression base = primary();
            result = accept("^") ? Expression.Operation.of(base, "^", signed()) : base;
        }
        depth--;
        return result;
    }

    private Expression primary() {
        Lexer.Token token = peek();
        if (accept("(")) {
            Expression inner = operation(1);
            close(token);
            return new Expression.Bracketed(inner);
        }
        if (token.kind() == Lexer.Kind.SYMBOL || token.kind() == Lexer.Kind.END) {
            String found = token.kind() == Lexer.Kind.END ? "the formula ends" : "\"" + token.text() + "\" stands";
            throw Lexer.error(source, token.position(), found + " where a term should be; add the term");
        }
        next++;
        return switch (token.kind()) {
            case NUMBER -> new Expression.Constant(Double.parseDouble(token.text()));
            case TEXT -> new Expression.Text(token.text());
            case NAME -> peek().is("(") ? call(token.text()) : word(token.text());
            default -> new Expression.Name(token.text());
        };
    }

    private static Expression word(String word) {
        return word.equals("TRUE") || word.equals("FALSE")
                ? new Expression.Truth(word.equals("TRUE"))
                : new Expression.Name(word);
    }

    private Expression call(String function) {
        Lexer.Token opening = tokens.get(next++);
        List<Expression> arguments = new ArrayList<>();
        Map<String, Expression> options = new LinkedHashMap<>();
        for (boolean more = !peek().is(")"); more; more = accept(",")) {
            Lexer.Token first = peek();
            if (first.kind() == Lexer.Kind.NAME && tokens.get(next + 1).is("=")) {
                next += 2;
                if (options.put(first.text(), operation(1)) != null) {
                    throw Lexer.error(source, first.position(), first.text() + " is given twice; remove one");
                }
            } else {
                arguments.add(operation(1));
            }
        }
        close(opening);
        return new Expression.Call(function, arguments, options);
    }

    private void close(Lexer.Token opening) {
        if (peek().kind() == Lexer.Kind.END) {
            throw Lexer.error(source, opening.position(), "this bracket never closes; add \")\"");
        }
        if (!accept(")")) {
            throw unexpected();
        }
    }

    private BadInputException unexpected() {
        Lexer.Token token = peek();
        String remedy = switch (token.kind() == Lexer.Kind.SYMBOL ? token.text() : "") {
            case ")" -> "no bracket is open, so remove it";
            case "=" -> "write ~ after the response, and == to compare";
            case "," -> "join terms with +";
            default -> "join terms with +, and put a name that holds a space in `backticks`";
        };
        return Lexer.error(source, token.position(), Words.quoted(token.text()) + " is not expected here; " + remedy);
    }

    private void descend() {
        if (++depth > MOST_NESTING) {
            throw Lexer.error(source, peek().position(), "it nests more than " + MOST_NESTING + " deep; simplify it");
        }
    }

    private Lexer.Token peek() {
        return tokens.get(next);
    }

    private boolean accept(String symbol) {
        boolean found = peek().is(symbol);
        next += found ? 1 : 0;
        return found;
    }
}
