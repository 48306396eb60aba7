package org.missive.data.internal;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.data.internal.cell.DateText;

/** Columns from the values of java.time. */
public final class Temporals {
    private Temporals() {}

    public static Column.Dates column(@Nullable Temporal[] given, String place) {
        boolean times = Arrays.stream(given).anyMatch(LocalTime.class::isInstance);
        double[] values = new double[given.length];
        for (int row = 0; row < values.length; row++) {
            Temporal value = given[row];
            if (value != null && times != value instanceof LocalTime) {
                throw new BadInputException(place, "it mixes dates with times of day; give one or the other");
            }
            values[row] = value == null
                    ? Double.NaN
                    : value instanceof LocalTime time ? time.toNanoOfDay() / 1e9 / 3600 : days(value, place);
        }
        return new Column.Dates(values, times ? ColumnType.TIME : ColumnType.DATE);
    }

    private static double days(Temporal value, String place) {
        if (value instanceof LocalDate date) {
            return (double) date.toEpochDay();
        }
        try {
            return DateText.daysOf(
                    value instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : Instant.from(value));
        } catch (DateTimeException e) {
            throw new BadInputException(place, value + " is not a date or a moment; give a LocalDate or an Instant", e);
        }
    }
}
