package org.missive.regression.internal.variable;

import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.cell.DateText;

/** The functions of a formula that take a date apart. */
final class Calendar {

    private static final double MOST_DAYS = 3e6; // from 1970; a larger number is no date

    private Calendar() {}

    /** A part of each date, numbered as in ISO 8601: Monday is 1. The hour has its fraction. */
    static Column part(String function, Column argument, String term) {
        if (!(argument instanceof Column.Dates dates)
                || (dates.type() == ColumnType.TIME && !function.equals("hour"))) {
            if (argument.size() == 0) {
                return new Column.Numbers(new double[0]);
            }
            throw new BadInputException(
                    term,
                    function + "() needs dates, such as 2024-01-31 13:45, and was given "
                            + Words.quoted(argument.label(0)));
        }
        if (dates.type() == ColumnType.TIME) {
            return dates.numbers();
        }
        ToDoubleFunction<LocalDateTime> part = switch (function) {
            case "year" -> LocalDateTime::getYear;
            case "month" -> LocalDateTime::getMonthValue;
            case "mday" -> LocalDateTime::getDayOfMonth;
            case "yday" -> LocalDateTime::getDayOfYear;
            case "wday" -> moment -> moment.getDayOfWeek().getValue();
            default -> moment -> moment.toLocalTime().toNanoOfDay() / 3.6e12;
        };
        return new Column.Numbers(Arrays.stream(dates.values())
                .mapToObj(DateText::moment)
                .mapToDouble(part)
                .toArray());
    }

    /** The dates in which some numbers of days since 1970 fall. */
    static Column days(double[] days, String term) {
        for (double day : days) {
            if (Math.abs(day) > MOST_DAYS) {
                throw new BadInputException(
                        term, Words.number(day) + " days from 1970 is no date; divide seconds by 86400");
            }
        }
        return new Column.Dates(Arrays.stream(days).map(Math::floor).toArray(), ColumnType.DATE);
    }
}
