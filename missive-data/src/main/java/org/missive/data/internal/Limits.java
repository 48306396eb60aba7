package org.missive.data.internal;

import org.missive.core.BadInputException;

/** Bounds on input, far above real use, so that a damaged or absurd file is refused before it exhausts the machine. */
public final class Limits {
    public static final int MOST_LINE_BYTES = 16 << 20; // a longer record is most likely an open quote
    public static final int MOST_COLUMNS = 100_000; // more is most likely a wrong separator
    public static final int MOST_ROWS = 2_000_000_000; // about the largest array

    private static final long MOST_EXPANDED_BYTES = 32L << 30;
    private static final long FREELY_EXPANDED_BYTES = 64 << 20; // harmless at any ratio
    private static final int MOST_EXPANSION = 250; // times: far beyond what real tables compress by

    private Limits() {}

    /** The cause and remedy for a record that is too long. */
    public static String lineTooLong() {
        return "it is longer than the limit of " + (MOST_LINE_BYTES >> 20)
                + " MB; look for a quote that never closes, and check that this is a table";
    }

    public static void checkColumns(String place, int columns) {
        if (columns > MOST_COLUMNS) {
            throw new BadInputException(
                    place,
                    "it has more than the limit of " + MOST_COLUMNS
                            + " columns; keep those that you need, with a row for each observation");
        }
    }

    public static void checkRows(String place, long rows) {
        if (rows > MOST_ROWS) {
            throw new BadInputException(place, "it has more than the limit of " + MOST_ROWS + " rows; split it");
        }
    }

    /** Refuses compressed data that have grown too large, or out of all proportion. */
    public static void checkExpansion(String place, long compressed, long expanded) {
        boolean huge = expanded > MOST_EXPANDED_BYTES;
        if (huge || (expanded > FREELY_EXPANDED_BYTES && expanded / MOST_EXPANSION > compressed)) {
            throw new BadInputException(
                    place,
                    "it decompresses to more than the limit of "
                            + (huge ? (MOST_EXPANDED_BYTES >> 30) + " GB" : MOST_EXPANSION + " times its size")
                            + "; if you trust it, save it as plain CSV");
        }
    }
}
