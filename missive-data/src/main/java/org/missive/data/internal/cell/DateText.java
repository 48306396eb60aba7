package org.missive.data.internal.cell;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.missive.data.DateOrder;

/**
 * Dates and times as text. A date, with or without a time, is a number of days since the start of 1970 in UTC. A time
 * alone is a number of hours. Text that is neither gives NaN.
 */
public final class DateText {
    private static final double SECONDS_IN_DAY = 86_400;
    private static final double SECONDS_IN_HOUR = 3600;
    private static final int LONGEST = 48; // characters: no date with a time and a zone has more

    /** Two-digit years from this one on are in the 1900s, as in POSIX and R. */
    private static final int PIVOT_YEAR = 69;

    private DateText() {}

    /** The patterns, compiled only if a file has something like a date. */
    private static final class Forms {
        static final String CLOCK =
                "(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:[.,]\\d+)?))?(?: ?(?<half>[AaPp])[Mm])?";
        static final String REST = "(?:(?:T|,? +)" + CLOCK + " ?(?:Z|UTC|GMT)?(?<zone>[-+]\\d\\d(?::?\\d\\d)?)?)?";
        static final Pattern TIME = Pattern.compile(CLOCK);
        static final Pattern DIGITS = Pattern.compile("(\\d{4}|\\d{1,2})([-/.])(\\d{1,2})\\2(\\d{4}|\\d{1,2})" + REST);
        static final Pattern DAY_THEN_NAME =
                Pattern.compile("(?<day>\\d{1,2})[- ]?(?<month>[A-Za-z]{3,9})\\.?[- ]?(?<year>\\d{4}|\\d\\d)" + REST);
        static final Pattern NAME_THEN_DAY =
                Pattern.compile("(?<month>[A-Za-z]{3,9})\\.? (?<day>\\d{1,2}),? (?<year>\\d{4})" + REST);

        private Forms() {}
    }

    /** Reads a date. Without an order it reads only the forms that need none, such as 2024-02-01 and 1 Feb 2024. */
    public static double days(String cell, @Nullable DateOrder order) {
        String text = Numerals.plain(cell);
        if (text.length() < 6 || text.length() > LONGEST || !mayBeDate(text)) {
            return Double.NaN;
        }
        try {
            Matcher parts = Forms.DIGITS.matcher(text);
            if (parts.matches()) {
                LocalDate date = inDigits(parts, order);
                return date == null ? Double.NaN : withTime(date, parts);
            }
            if (!parts.usePattern(Forms.DAY_THEN_NAME).matches()
                    && !parts.usePattern(Forms.NAME_THEN_DAY).matches()) {
                return Double.NaN;
            }
            return withTime(date(parts.group("year"), month(parts.group("month")), parts.group("day")), parts);
        } catch (DateTimeException noSuchDate) {
            return Double.NaN;
        }
    }

    /** Reads a time of day, or a duration below 100 hours. */
    public static double hours(String cell) {
        if (cell.indexOf(':') < 0) {
            return Double.NaN;
        }
        Matcher parts = Forms.TIME.matcher(Numerals.plain(cell));
        return parts.matches() ? seconds(parts) / SECONDS_IN_HOUR : Double.NaN;
    }

    /** The days in a number of seconds since the start of 1970. Every source comes through here, to round alike. */
    public static double daysOf(long seconds, double more) {
        return (seconds + more) / SECONDS_IN_DAY;
    }

    public static double daysOf(Instant moment) {
        return daysOf(moment.getEpochSecond(), moment.getNano() / 1e9);
    }

    /** The moment that a number of days stands for, to the millisecond. */
    public static LocalDateTime moment(double days) {
        long millis = Math.round(days * SECONDS_IN_DAY * 1000);
        return LocalDateTime.ofEpochSecond(
                Math.floorDiv(millis, 1000), Math.floorMod(millis, 1000) * 1_000_000, ZoneOffset.UTC);
    }

    /** A date in the form of ISO 8601, with its time unless that is midnight. */
    public static String ofDays(double days) {
        LocalDateTime moment = moment(days);
        return moment.toLocalTime().toNanoOfDay() == 0 ? moment.toLocalDate().toString() : moment.toString();
    }

    /** A time as hours and minutes, with seconds if it has any. */
    public static String ofHours(double hours) {
        LocalDateTime moment = moment(hours / 24);
        long whole = 24 * moment.toLocalDate().toEpochDay() + moment.getHour();
        return (whole >= 0 && whole < 10 ? "0" : "")
                + whole
                + moment.toLocalTime().toString().substring(2);
    }

    private static boolean mayBeDate(String text) {
        return Character.isDigit(text.charAt(0)) || (text.length() > 9 && text.indexOf(' ') >= 3);
    }

    private static @Nullable LocalDate inDigits(Matcher parts, @Nullable DateOrder order) {
        String first = parts.group(1);
        String second = parts.group(3);
        String third = parts.group(4);
        if (first.length() == 4) {
            return third.length() == 4 ? null : date(first, Integer.parseInt(second), third);
        }
        boolean dotted = parts.group(2).equals(".");
        // 1.2.10 is a version or a section, and 1-2-3 a code.
        boolean padded = first.length() == 2 && second.length() == 2;
        if (third.length() == 1
                || (third.length() == 2 && !padded && !parts.group(2).equals("/"))) {
            return null;
        }
        if (order == null) {
            // The countries that write dates with dots put the day first.
            return dotted && third.length() == 4 ? date(third, Integer.parseInt(second), first) : null;
        }
        return switch (order) {
            case DMY -> date(third, Integer.parseInt(second), first);
            case MDY -> date(third, Integer.parseInt(first), second);
            case YMD -> padded && third.length() == 2 ? date(first, Integer.parseInt(second), third) : null;
        };
    }

    private static LocalDate date(String year, int month, String day) {
        int given = Integer.parseInt(year);
        int century = year.length() == 4 ? 0 : given >= PIVOT_YEAR ? 1900 : 2000;
        return LocalDate.of(century + given, month, Integer.parseInt(day));
    }

    /** The number of the English month that starts so, or zero. */
    private static int month(String name) {
        for (Month month : Month.values()) {
            if (month.name().regionMatches(true, 0, name, 0, name.length())) {
                return month.getValue();
            }
        }
        return 0;
    }

    private static double withTime(LocalDate date, Matcher parts) {
        if (parts.group("hour") == null) {
            return (double) date.toEpochDay();
        }
        String zone = parts.group("zone");
        long midnight = date.atStartOfDay().toEpochSecond(zone == null ? ZoneOffset.UTC : ZoneOffset.of(zone));
        double seconds = seconds(parts);
        return seconds <= SECONDS_IN_DAY ? daysOf(midnight, seconds) : Double.NaN;
    }

    private static double seconds(Matcher parts) {
        int hour = Integer.parseInt(parts.group("hour"));
        int minute = Integer.parseInt(parts.group("minute"));
        String secondText = parts.group("second");
        double second = secondText == null ? 0 : Double.parseDouble(secondText.replace(',', '.'));
        String half = parts.group("half");
        if (minute > 59 || second >= 61 || (half != null && hour > 12)) {
            return Double.NaN;
        }
        hour = half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
        return hour * SECONDS_IN_HOUR + minute * 60 + second;
    }
}
