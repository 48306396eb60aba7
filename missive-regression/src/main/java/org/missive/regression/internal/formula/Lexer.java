package org.missive.regression.internal.formula;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.BadInputException;

/** Cuts a formula into tokens. */
final class Lexer {
    private static final List<String> SYMBOLS = List.of(
            "%in%",
            "%%", "||", "==", "!=", "<=", ">=", "**", "~", "+", "-", "*", "/", "^", ":", "|", "&", "!", "<", ">", "(",
            ")", ",", "=");

    enum Kind {
        NAME,
        QUOTED_NAME,
        NUMBER,
        TEXT,
        SYMBOL,
        END
    }

    record Token(Kind kind, String text, int position) {
        boolean is(String symbol) {
            return kind == Kind.SYMBOL && text.equals(symbol);
        }
    }

    private final String source;
    private int at;

    private Lexer(String source) {
        this.source = source;
    }

    static List<Token> tokens(String source) {

        Lexer lexer = new Lexer(source);
        List<Token> tokens = new ArrayList<>();
        do {
            tokens.add(lexer.next());
        } while (tokens.get(tokens.size() - 1).kind() != Kind.END);
        return tokens;
    }

    static boolean isPlainName(String name) {
        boolean plain = !name.isEmpty() && !name.equals("TRUE") && !name.equals("FALSE") && !startsNumber(name, 0);
        for (int i = 0; plain && i < name.length(); i++) {
            plain = inName(name.charAt(i));
        }
        return plain;
    }

    static String quote(String text, char mark) {
        return mark + text.replace("\\", "\\\\").replace(String.valueOf(mark), "\\" + mark) + mark;
    }

    /** An error that points at a character of the formula. */
    static BadInputException error(String source, int position, String causeAndRemedy) {
        int from = Math.max(0, position - 60);
        String shown = source.substring(from, Math.min(source.length(), position + 20));
        return new BadInputException(
                "formula, character " + (position + 1),
                causeAndRemedy + "\n  " + shown.replace('\n', ' ') + "\n  " + " ".repeat(position - from) + "^");
    }

    private static boolean inName(char c) {
        int type = Character.getType(c);
        boolean accent = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
        return Character.isLetterOrDigit(c) || accent || c == '.' || c == '_';
    }

    private static boolean isDigit(String text, int index) {
        return index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
    }

    private static boolean startsNumber(String text, int index) {
        return isDigit(text, index) || (text.charAt(index) == '.' && isDigit(text, index + 1));
    }

    private Token next() {
        while (at < source.length() && (Character.isWhitespace(peek()) || Character.isSpaceChar(peek()))) {
            at++;
        }
        int start = at;
        if (at == source.length()) {
            return new Token(Kind.END, "", start);
        }
        char first = peek();
        if (startsNumber(source, at)) {
            return number();
        }
        if (inName(first)) {
            while (inName(peek())) {
                at++;
            }
            return new Token(Kind.NAME, source.substring(start, at), start);
        }
        if (first == '`' || first == '"' || first == '\'') {
            return new Token(first == '`' ? Kind.QUOTED_NAME : Kind.TEXT, quoted(first), start);
        }
        for (String symbol : SYMBOLS) {
            if (source.startsWith(symbol, at)) {
                at += symbol.length();
                return new Token(Kind.SYMBOL, symbol.equals("**") ? "^" : symbol, start);
            }
        }
        throw error(
                source,
                at,
                "\"" + first + "\" has no meaning here; "
                        + (first == '$' ? "write a column's name without its table's, or " : "")
                        + "put a column name that holds it in `backticks`");
    }

    private char peek() {
        return at < source.length() ? source.charAt(at) : '\0';
    }

    private Token number() {
        int start = at;
        skipDigits();
        if (peek() == '.') {
            at++;
            skipDigits();
        }
        int sign = source.startsWith("-", at + 1) || source.startsWith("+", at + 1) ? 1 : 0;
        if ((peek() == 'e' || peek() == 'E') && isDigit(source, at + 1 + sign)) {
            at += 1 + sign;
            skipDigits();
        }
        String text = source.substring(start, at);
        if (inName(peek())) {
            throw error(source, start, "a name cannot start with a digit; put it in `backticks`");
        }
        if (Double.isInfinite(Double.parseDouble(text))) {
            throw error(source, start, "this number is too large; use one below 1e308");
        }
        return new Token(Kind.NUMBER, text, start);
    }

    private void skipDigits() {
        while (isDigit(source, at)) {
            at++;
        }
    }

    private String quoted(char mark) {
        int start = at++;
        StringBuilder text = new StringBuilder();
        while (at < source.length() && peek() != mark) {
            at += peek() == '\\' && at + 1 < source.length() ? 1 : 0;
            text.append(source.charAt(at++));
        }
        if (at++ == source.length()) {
            throw error(source, start, "this quote never closes; add the closing " + mark);
        }
        return text.toString();
    }
}
