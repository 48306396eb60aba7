package org.missive.models.internal.bugs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.program.Program;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.program.Statement;
import org.missive.models.internal.program.Symbol;
import org.missive.models.internal.program.Symbols;

/** Parses a model in the BUGS language, in the dialect of JAGS. */
public final class BugsParser {
    private static final int DEEPEST_LOOPS = 20; // more is taken for a damaged file

    private final Tokens tokens;
    private final Symbols symbols = new Symbols();
    private final Deque<Statement.Loop> loops = new ArrayDeque<>();
    private final ExpressionParser expressions;

    /** A model's two blocks, without data. The first, which may be empty, computes more data for the second. */
    public record Blocks(Program data, Program model) {}

    private BugsParser(String source, String text) {
        tokens = new Tokens(source, text);
        expressions = new ExpressionParser(tokens, symbols, loops);
    }

    /** Parses a text, naming the source and the line in any {@link BadInputException}. */
    public static Blocks parse(String source, String text) {
        return new BugsParser(source, text).blocks();
    }

    private Blocks blocks() {
        List<Program.Declaration> declarations = new ArrayList<>();
        while (tokens.accept("var")) {
            do {
                String place = tokens.place();
                Expr.Name name = target(tokens.word("a name"));
                if (name.indices().stream()
                        .anyMatch(index -> index instanceof Expr.Whole || index instanceof Expr.Span)) {
                    throw new BadInputException(
                            place, "a declaration gives each dimension as one number, as in var x[N, 3]");
                }
                declarations.add(new Program.Declaration(place, name.symbol(), name.indices()));
            } while (tokens.accept(","));
            tokens.accept(";");
        }
        List<Statement> data = new ArrayList<>();
        if (tokens.accept("data")) {
            block(data);
        }
        for (Statement statement : data) {
            if (statement.law() != null) {
                throw new BadInputException(
                        statement.place(),
                        "a data block may compute with <- but not draw with ~; simulate the values first and put them in the data");
            }
        }
        List<Statement> model = new ArrayList<>();
        tokens.expect("model");
        tokens.accept(";");
        block(model);
        if (tokens.kind() != Tokens.Kind.END) {
            throw tokens.unexpected("nothing after the model's closing brace");
        }
        if (model.stream().allMatch(statement -> statement.law() == null)) {
            throw new BadInputException(tokens.place(), "the model has no random variable; define one with ~");
        }
        Set<Symbol> computed =
                data.stream().map(statement -> statement.target().symbol()).collect(Collectors.toSet());
        return new Blocks(
                new Program(
                        symbols,
                        data,
                        declarations.stream()
                                .filter(one -> computed.contains(one.symbol()))
                                .toList(),
                        Map.of(),
                        1),
                new Program(symbols, model, declarations, Map.of(), 1));
    }

    private void block(List<Statement> into) {
        tokens.expect("{");
        while (!tokens.accept("}")) {
            if (!tokens.accept(";")) {
                statement(into);
            }
        }
    }

    private void statement(List<Statement> into) {
        String place = tokens.place();
        String word = tokens.word("a statement or \"}\"");
        if (word.equals("for")) {
            loop(place, into);
            return;
        }
        if (word.equals("if")) {
            throw new BadInputException(place, "the language has no if statement; use ifelse(condition, a, b)");
        }
        Op inverseLink = null;
        if (tokens.accept("(")) {
            inverseLink = Vocabulary.inverseLink(word, place);
            word = tokens.word("a name");
        }
        Expr.Name target = target(word);
        if (inverseLink != null) {
            tokens.expect(")");
        }
        Relation relation;
        if (inverseLink == null && tokens.accept("~")) {
            relation = drawn();
        } else if (tokens.accept("<-") || tokens.accept("=")) {
            Expr value = expressions.expression();
            relation = new Relation.Equal(inverseLink == null ? value : Expr.apply(inverseLink, value));
        } else {
            throw tokens.unexpected(inverseLink == null ? "\"~\" or \"<-\"" : "\"<-\"");
        }
        into.add(new Statement(place, List.copyOf(loops), target, relation, List.of()));
    }

    private Expr.Name target(String word) {
        String place = tokens.place();
        if (expressions.named(word) instanceof Expr.Name name) {
            return name;
        }
        throw new BadInputException(place, word + " is a loop's counter and cannot be defined; choose another name");
    }

    private void loop(String place, List<Statement> into) {
        if (loops.size() == DEEPEST_LOOPS) {
            throw new BadInputException(
                    place,
                    "loops are nested more than " + DEEPEST_LOOPS + " deep; run over a list of index values instead");
        }
        tokens.expect("(");
        Symbol counter = symbols.fresh(tokens.word("the name of a counter"));
        tokens.expect("in");
        if (!(expressions.expression() instanceof Expr.Span span)) {
            throw new BadInputException(place, "a loop runs over a range, as in for (i in 1:N) or for (i in 2:(N-1))");
        }
        tokens.expect(")");
        loops.addLast(new Statement.Loop(counter, span.from(), span.to()));
        block(into);
        loops.removeLast();
    }

    private Relation drawn() {
        String place = tokens.place();
        Law law = Vocabulary.law(tokens.word("a distribution"), place);
        List<Expr> parameters = expressions.arguments();
        if (parameters.size() != law.parameters().size()) {
            List<String> names =
                    law.parameters().stream().map(Law.Parameter::name).toList();
            throw new BadInputException(
                    place,
                    law.spelling() + " takes " + Words.count(names.size(), "parameter") + " (" + Words.list(names)
                            + "), not " + parameters.size());
        }
        if (!((tokens.is("T") || tokens.is("I")) && tokens.isFollowedBy('('))) {
            return new Relation.Drawn(law, parameters, List.of());
        }
        boolean censored = tokens.take().equals("I");
        if (!law.truncatable()) {
            throw new BadInputException(place, law.spelling() + " cannot be truncated; remove the bounds");
        }
        if (censored) {
            parameters.forEach(parameter -> parameter.visit(part -> {
                if (part instanceof Expr.Name) {
                    throw new BadInputException(
                            place,
                            "I(,) is ambiguous unless the parameters are numbers; write T(,) to truncate, or censor with dinterval");
                }
            }));
        }
        tokens.expect("(");
        Expr lower = tokens.is(",") ? new Expr.Literal(Double.NEGATIVE_INFINITY) : expressions.expression();
        tokens.expect(",");
        Expr upper = tokens.is(")") ? new Expr.Literal(Double.POSITIVE_INFINITY) : expressions.expression();
        tokens.expect(")");
        return new Relation.Drawn(law, parameters, List.of(lower, upper));
    }
}
