package org.missive.data.internal.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Words;
import org.missive.data.DateOrder;
import org.missive.data.ReadOptions;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;

/**
 * Decides what a column of text holds. A reading that fits every cell is taken. If several fit and they differ, or if
 * one fits all but a few cells, the column stays text and carries a doubt, which is raised if it is used as a value.
 */
public final class Typing {
    /** With more distinct numbers than this, a column is not a factor, however many of its rows hold a word. */
    private static final int MANY_VALUES = 20;

    /** Up to this many labels such as "10 mg" are taken for the levels of a factor. */
    private static final int FEW_DOSES = 6;

    private static final int MOST_ROWS_BY_HAND = 100_000;

    private final ReadOptions options;
    private final DecimalMark mark;
    private final MissingCells missing;

    public Typing(ReadOptions options, DecimalMark mark) {
        this.options = options;
        this.mark = mark;
        this.missing = new MissingCells(options);
    }

    /** A column that is text by declaration, with only its missing cells recognized. */
    public Column.Labels text(Column.Labels column) {
        return column.without(missing::amongText);
    }

    /** Settles a freshly read column, which it may change. */
    public Typed settle(String name, Column column) {
        Typed typed = column instanceof Column.Labels labels ? settleText(name, text(labels)) : Typed.of(column);
        if (typed.column() instanceof Column.Numbers numbers) {
            missing.clear(numbers.values());
            if (areSerialDates(name, numbers.values())) {
                return new Typed(
                        numbers,
                        null,
                        name
                                + " looks like a spreadsheet's serial dates, and is used as plain numbers; to have them read as dates, format the cells as dates and save again");
            }
            if (endsWithItsSum(numbers.values())) {
                return new Typed(
                        numbers,
                        null,
                        "the last value of " + name
                                + " is the sum of the others; if the last row holds totals, remove it");
            }
        }
        return typed;
    }

    /** Whether a column with a date's name holds days since 1900, from 1954 to 2064, as a cell that lost its format does. */
    private static boolean areSerialDates(String name, double[] values) {
        boolean any = false;
        for (double value : values) {
            if (value < 20_000 || value > 60_000) {
                return false;
            }
            any |= !Double.isNaN(value);
        }
        return any
                && Stream.of("date", "datum", "fecha", "day", "time", "dob")
                        .anyMatch(name.toLowerCase(Locale.ROOT)::contains);
    }

    /** Whether the last row looks like a spreadsheet's totals. Larger tables are not made by hand, and are not checked. */
    private static boolean endsWithItsSum(double[] values) {
        if (values.length > MOST_ROWS_BY_HAND) {
            return false;
        }
        double sum = 0;
        double largest = 0;
        for (int row = 0; row < values.length - 1; row++) {
            if (!Double.isNaN(values[row])) {
                sum += values[row];
                largest = Math.max(largest, Math.abs(values[row]));
            }
        }
        return Math.abs(sum) > 3 * largest && Math.abs(values[values.length - 1] - sum) < 1e-4 * Math.abs(sum);
    }

    private Typed settleText(String name, Column.Labels column) {
        if (column.levels().size() <= MANY_VALUES) {
            Column.Labels present = column.without(missing::amongValues);
            if (column.levels().isEmpty()) {
                return Typed.of(new Column.Numbers(Vectors.filled(column.size(), Double.NaN)));
            }
            if (Truths.areAll(present.levels())) {
                return Typed.of(logical(present));
            }
        }
        Trial best = null;
        for (List<Reading> rivals : readings()) {
            List<Trial> complete = new ArrayList<>();
            for (Reading reading : rivals) {
                Trial trial = Trial.of(reading, column, missing);
                if (trial != null && trial.isComplete()) {
                    complete.add(trial);
                } else if (trial != null && (best == null || trial.rowsRead() > best.rowsRead())) {
                    best = trial;
                }
            }
            if (!complete.isEmpty()) {
                return choose(name, column, complete);
            }
        }
        boolean mostlyValues = best != null
                && (best.rowsRead() > best.rowsUnread()
                        || (best.labelsRead() > MANY_VALUES
                                && 2 * best.labelsRead() > column.levels().size()));
        return best != null && mostlyValues ? stray(name, column, best) : withUnit(name, column);
    }

    /** Labels that all spell true or false, as a logical column. */
    public static Column.Labels logical(Column.Labels column) {
        int[] truths = column.levels().stream().mapToInt(Truths::code).toArray();
        int[] codes = new int[column.size()];
        Arrays.setAll(codes, row -> column.isMissing(row) ? Column.Labels.MISSING : truths[column.codes()[row]]);
        return Column.Labels.logical(codes);
    }

    /** Sets of readings that compete for the same cells, in the order in which they are tried. */
    private List<List<Reading>> readings() {
        List<Reading> numbers = options.decimalMark().isPresent()
                ? List.of(Reading.numbers(options.decimalMark().get()))
                : List.of(Reading.numbers('.'), Reading.numbers(','));
        List<Reading> times = List.of(Reading.times());
        if (options.dateOrder().isPresent()) {
            return List.of(numbers, List.of(Reading.dates(options.dateOrder().get())), times);
        }
        List<Reading> ordered =
                List.of(Reading.dates(DateOrder.DMY), Reading.dates(DateOrder.MDY), Reading.dates(DateOrder.YMD));
        return List.of(numbers, List.of(Reading.dates(null)), ordered, times);
    }

    private Typed choose(String name, Column.Labels column, List<Trial> complete) {
        Trial first = complete.get(0);
        ColumnType type = first.reading().type();
        int label = complete.stream().mapToInt(first::disagreement).max().orElse(-1);
        if (label >= 0 && (type != ColumnType.NUMBER || !markSettles(column))) {
            StringJoiner choices = new StringJoiner(" or ");
            for (Trial trial : complete) {
                choices.add(trial.reading().flag() + " (" + type.spell(trial.values()[label]) + ")");
            }
            return Typed.doubted(
                    column,
                    column.firstRow(label),
                    cell(name, column.levels().get(label)) + ", which can be read in more than one way; choose with "
                            + choices);
        }
        if (column.levels().size() <= MANY_VALUES && column.levels().stream().allMatch(Typing::isLabel)) {
            return Typed.of(column);
        }
        if (type == ColumnType.NUMBER) {
            return numbers(name, column, label >= 0 && mark == DecimalMark.COMMA ? complete.get(1) : first);
        }

        boolean orderUnknown = complete.size() > 1;
        return Typed.of(new Column.Dates(first.rowValues(column), orderUnknown ? ColumnType.DATE : type));
    }

    /** Whether a cell is as likely a label as a value: a dilution such as 1:20, or an item such as (2). */
    private static boolean isLabel(String cell) {
        return cell.length() <= 4 && (cell.startsWith("1:") || Numerals.isAccountantsNegative(cell));
    }

    private boolean markSettles(Column.Labels column) {
        return mark == DecimalMark.PRESUMED_POINT
                ? column.levels().stream().noneMatch(label -> label.contains(","))
                : mark != DecimalMark.UNKNOWN;
    }

    private static Typed numbers(String name, Column.Labels column, Trial trial) {
        char firstSign = 0;
        int percents = 0;
        for (int k = 0; k < column.levels().size(); k++) {
            String label = column.levels().get(k);
            char sign = Numerals.currency(label);
            firstSign = firstSign == 0 ? sign : firstSign;
            if (Numerals.losesDigits(label)) {
                return Typed.doubted(
                        column,
                        column.firstRow(k),
                        cell(name, label) + ", which has more digits than a number keeps; write as.numeric(" + name
                                + ") to round it" + orFactor(name));
            }
            if (sign != 0 && sign != firstSign) {
                return Typed.doubted(
                        column,
                        column.firstRow(k),
                        cell(name, label) + " but is in " + firstSign + " above; convert it to one currency");
            }
            percents += label.strip().endsWith("%") && trial.values()[k] != 0 ? 1 : 0;
        }
        for (int k = 0; k < column.levels().size() && percents > 0; k++) {
            String label = column.levels().get(k);
            if (!label.strip().endsWith("%") && Math.abs(trial.values()[k]) > 0) {
                return Typed.doubted(
                        column,
                        column.firstRow(k),
                        cell(name, label) + " among percentages; give every cell a % or none");
            }
        }
        String note = percents == 0 ? null : name + " holds percentages, which are read as fractions: 50% is 0.5";
        return new Typed(new Column.Numbers(trial.rowValues(column)), null, note);
    }

    private static Typed stray(String name, Column.Labels column, Trial trial) {
        int row = trial.firstUnread();
        String others = trial.rowsUnread() == 1
                ? ""
                : " (nor " + (trial.rowsUnread() == 2 ? "is " : "are ")
                        + Words.count(trial.rowsUnread() - 1, "more cell") + ")";
        ColumnType type = trial.reading().type();
        String message = cell(name, column.label(row)) + ", which is not " + type.noun() + " like the rest" + others
                + "; " + (row == 0 ? "remove the line if it holds units, or " : "")
                + "mend the cell or name it with --na" + orFactor(name);
        return new Typed(column, new Typed.Doubt(row, message, type), null);
    }

    /** Doubts a column whose many labels are all a number and the same unit. */
    private static Typed withUnit(String name, Column.Labels column) {
        List<String> labels = column.levels();
        String unit = labels.size() > FEW_DOSES ? unit(labels.get(0)) : "";
        if (unit.isEmpty() || !labels.stream().allMatch(label -> unit(label).equals(unit))) {
            return Typed.of(column);
        }
        return Typed.doubted(
                column,
                column.firstRow(0),
                cell(name, labels.get(0)) + ", a number with a unit; remove " + Words.quoted(unit) + " from the cells"
                        + orFactor(name));
    }

    private static String unit(String label) {
        int end = 0;
        while (end < label.length() && "0123456789.,-+ \u00A0".indexOf(label.charAt(end)) >= 0) {
            end++;
        }
        return end > 0 && Numerals.isNumber(label.substring(0, end)) ? label.substring(end) : "";
    }

    private static String cell(String name, String label) {
        return name + " is " + Words.quoted(label);
    }

    private static String orFactor(String name) {
        return ". If the column holds labels, say so with --text " + (name.contains(" ") ? Words.quoted(name) : name);
    }
}
