package org.missive.data;

import java.nio.charset.Charset;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/**
 * How to read a table. By default everything is detected, and a file that can be read in two ways is refused with the
 * name of the option that settles it. Options are immutable: each {@code with} method returns a changed copy.
 */
public final class ReadOptions {
    private static final ReadOptions DEFAULTS = new ReadOptions(new Values());

    private final Values values;

    private ReadOptions(Values values) {
        this.values = values;
    }

    /** Returns the options that detect everything. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /** Sets the character between fields. A space stands for any run of spaces. */
    public ReadOptions withSeparator(char separator) {
        boolean punctuation = separator >= ' ' && separator < 127 && !Character.isLetterOrDigit(separator);
        if (separator != '\t' && (!punctuation || "\".-+".indexOf(separator) >= 0)) {
            throw new BadInputException(
                    "separator",
                    "it is " + Words.quoted(String.valueOf(separator))
                            + "; give a tab, a space or a mark such as , ; or |");
        }
        return with(copy -> copy.separator = separator);
    }

    /** Sets the decimal mark, a point or a comma. The other of the two may then separate thousands. */
    public ReadOptions withDecimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new BadInputException(
                    "decimal mark", "it is " + Words.quoted(String.valueOf(mark)) + "; give a point or a comma");
        }
        return with(copy -> copy.decimalMark = mark);
    }

    /** Sets the encoding of a text file that has no byte-order mark. */
    public ReadOptions withEncoding(Charset encoding) {
        return with(copy -> copy.encoding = Objects.requireNonNull(encoding));
    }

    /** Sets the order of dates such as 01/02/2024. */
    public ReadOptions withDateOrder(DateOrder order) {
        return with(copy -> copy.dateOrder = Objects.requireNonNull(order));
    }

    /** Sets the cells that mean a missing value, such as -999. In columns of text they replace NA and its like. */
    public ReadOptions withMissing(String... cells) {
        return with(copy -> copy.missing = Set.copyOf(List.of(cells)));
    }

    /** Sets the number of lines above the header. */
    public ReadOptions withSkip(int lines) {
        if (lines < 0) {
            throw new BadInputException("skip", "it is " + lines + "; give 0 or more");
        }
        return with(copy -> copy.skip = lines);
    }

    /** Chooses a workbook's sheet, by name or by its number from 1. */
    public ReadOptions withSheet(String sheet) {
        return with(copy -> copy.sheet = Objects.requireNonNull(sheet));
    }

    /** Sets the columns to keep as text, even if they hold numbers or dates. */
    public ReadOptions withText(Collection<String> columns) {
        return with(copy -> copy.text = Set.copyOf(columns));
    }

    /** Returns the separator, if it was set. */
    public Optional<Character> separator() {
        return Optional.ofNullable(values.separator);
    }

    /** Returns the decimal mark, if it was set. */
    public Optional<Character> decimalMark() {
        return Optional.ofNullable(values.decimalMark);
    }

    /** Returns the encoding, if it was set. */
    public Optional<Charset> encoding() {
        return Optional.ofNullable(values.encoding);
    }

    /** Returns the order of dates, if it was set. */
    public Optional<DateOrder> dateOrder() {
        return Optional.ofNullable(values.dateOrder);
    }

    /** Returns the cells that mean a missing value, if they were set. */
    public Optional<Set<String>> missing() {
        return Optional.ofNullable(values.missing);
    }

    /** Returns the number of lines above the header, if it was set. */
    public Optional<Integer> skip() {
        return Optional.ofNullable(values.skip);
    }

    /** Returns the sheet, if it was chosen. */
    public Optional<String> sheet() {
        return Optional.ofNullable(values.sheet);
    }

    /** Returns the columns to keep as text. */
    public Set<String> text() {
        return values.text;
    }

    private ReadOptions with(Consumer<Values> change) {
        Values copy = values.clone();
        change.accept(copy);
        return new ReadOptions(copy);
    }

    /** Changed only before it is stored in a final field, which publishes it safely. */
    private static final class Values implements Cloneable {
        @Nullable
        Character separator;

        @Nullable
        Character decimalMark;

        @Nullable
        Charset encoding;

        @Nullable
        DateOrder dateOrder;

        @Nullable
        Set<String> missing;

        @Nullable
        Integer skip;

        @Nullable
        String sheet;

        Set<String> text = Set.of();

        @Override
        protected Values clone() {
            try {
                return (Values) super.clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }
}
