package org.missive.models.internal.bugs;

import java.util.List;
import java.util.Locale;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** The words, numbers and marks of a BUGS model or an R dump, read one at a time. */
final class Tokens {
    private static final List<String> LONG_MARKS =
            List.of("%*%", "%/%", "%%", "<-", "<=", ">=", "==", "!=", "&&", "||", "**");
    private static final String MARKS = "~{}()[],;:+-*/^<>=!";

    /** What a token is. */
    enum Kind {
        WORD,
        NUMBER,
        QUOTED,
        MARK,
        END
    }

    private final String source;
    private final String text;
    private int at;
    private int line = 1;
    private int tokenLine = 1;
    private Kind kind = Kind.END;
    private String token = "";

    Tokens(String source, String text) {
        this.source = source;
        this.text = text;
        advance();
    }

    Kind kind() {
        return kind;
    }

    String token() {
        return token;
    }

    /** The source and line of the current token. */
    String place() {
        return source + ", line " + tokenLine;
    }

    boolean is(String expected) {
        return kind != Kind.QUOTED && token.equals(expected);
    }

    /** Whether the next token starts with a character. */
    boolean isFollowedBy(char next) {
        int look = at;
        while (look < text.length() && isSpace(text.charAt(look))) {
            look++;
        }
        return look < text.length() && text.charAt(look) == next;
    }

    /** Passes the current token if it is the given one. */
    boolean accept(String expected) {
        boolean found = is(expected);
        if (found) {
            advance();
        }
        return found;
    }

    void expect(String expected) {
        if (!accept(expected)) {
            throw unexpected(Words.quoted(expected));
        }
    }

    String word(String wanted) {
        if (kind != Kind.WORD) {
            throw unexpected(wanted);
        }
        return take();
    }

    String take() {
        String taken = token;
        advance();
        return taken;
    }

    BadInputException unexpected(String wanted) {
        return new BadInputException(
                place(),
                "expected " + wanted + " but found "
                        + (kind == Kind.END ? "the end of the text" : Words.quoted(token)));
    }

    private void advance() {
        skipSpace();
        if (at == text.length()) {
            kind = Kind.END;
            token = "";
            return;
        }
        tokenLine = line;
        int start = at;
        char first = text.charAt(at);
        if (isDigit(at) || (first == '.' && isDigit(at + 1))) {
            kind = Kind.NUMBER;
            passNumber();
        } else if (Character.isLetter(first) || first == '.') {
            kind = Kind.WORD;
            while (at < text.length()
                    && (Character.isLetterOrDigit(text.charAt(at))
                            || text.charAt(at) == '.'
                            || text.charAt(at) == '_')) {
                at++;
            }
        } else if (first == '"' || first == '\'' || first == '`') {
            int end = text.indexOf(first, at + 1);
            if (end < 0 || text.lastIndexOf('\n', end) > start) {
                throw new BadInputException(place(), "a quotation mark is not closed on its line");
            }
            kind = Kind.QUOTED;
            token = text.substring(start + 1, end);
            at = end + 1;
            return;
        } else {
            kind = Kind.MARK;
            passMark(first);
        }
        token = text.substring(start, at);
    }

    private void passMark(char first) {
        for (String mark : LONG_MARKS) {
            if (text.startsWith(mark, at)) {
                at += mark.length();
                return;
            }
        }
        if (MARKS.indexOf(first) < 0) {
            String shown = first > ' ' && first < 127
                    ? Words.quoted(String.valueOf(first))
                    : String.format(Locale.ROOT, "U+%04X", text.codePointAt(at));
            throw new BadInputException(
                    place(), "the character " + shown + " is not part of the language; remove or retype it");
        }
        at++;
    }

    private void passNumber() {
        passDigits();
        if (text.startsWith(".", at)) {
            at++;
            passDigits();
        }
        if (text.regionMatches(true, at, "e", 0, 1)) {
            int digits = at + (text.startsWith("-", at + 1) || text.startsWith("+", at + 1) ? 2 : 1);
            if (isDigit(digits)) {
                at = digits;
                passDigits();
            }
        }
    }

    private void passDigits() {
        while (isDigit(at)) {
            at++;
        }
    }

    private boolean isDigit(int index) {
        return index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
    }

    private static boolean isSpace(char next) {
        return Character.isWhitespace(next) || Character.isSpaceChar(next) || next == '\uFEFF';
    }

    private void skipSpace() {
        while (at < text.length()) {
            int end = at + 1;
            if (text.charAt(at) == '#') {
                while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
                    end++;
                }
            } else if (text.startsWith("/*", at)) {
                end = text.indexOf("*/", at + 2) + 2;
                if (end == 1) {
                    throw new BadInputException(source + ", line " + line, "a comment is not closed; end it with */");
                }
            } else if (!isSpace(text.charAt(at))) {
                return;
            }
            for (; at < end; at++) {
                line += text.charAt(at) == '\n' || (text.charAt(at) == '\r' && !text.startsWith("\n", at + 1)) ? 1 : 0;
            }
        }
    }
}
