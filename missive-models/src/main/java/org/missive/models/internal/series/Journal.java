package org.missive.models.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.data.internal.json.JsonObject;

/**
 * A filter's account of its run: its steps, its free energy, and the rows that it keeps for the smoother. Parameters
 * that learn from one step at a time are slow to forget a poor start, so they are fitted again after 32, 64, … rows.
 */
public final class Journal {
    /** The most rows that are kept. */
    public static final int KEPT = 4096;

    private static final int FIRST_FIT = 32; // steps: fewer say too little of the parameters

    private final List<double[]> rows = new ArrayList<>();

    /** The rows that have set the parameters already, so that a fit to no more of them would add nothing. */
    private final int warmup;

    private long steps;
    private double freeEnergy;
    private Outcome outcome;

    public Journal(int warmup, Outcome outcome) {
        this.warmup = warmup;
        this.outcome = outcome;
    }

    /** Reads what {@link #write} wrote, for rows of a given width. */
    public static Journal read(JsonObject json, int width) {
        Journal journal = new Journal(
                json.index("warmup"),
                json.has("lastChange")
                        ? new Outcome.NotConverged(json.index("sweeps"), json.number("lastChange"))
                        : new Outcome.Converged(json.index("sweeps")));
        journal.steps = json.whole("steps");
        journal.freeEnergy = json.number("freeEnergy");
        double[] values = json.unpackNumbers("history");
        StateFile.require(values.length % width == 0 && values.length / width <= Math.min(journal.steps, KEPT));
        for (int at = 0; at < values.length; at += width) {
            journal.keep(Arrays.copyOfRange(values, at, at + width));
        }
        return journal;
    }

    public void write(JsonObject json) {
        json.put("steps", steps)
                .put("warmup", warmup)
                .put("freeEnergy", freeEnergy)
                .put("sweeps", outcome.sweeps())
                .put(
                        "lastChange",
                        outcome instanceof Outcome.NotConverged open
                                ? Math.min(open.lastChange(), Double.MAX_VALUE)
                                : null)
                .pack("history", values());
    }

    public long steps() {
        return steps;
    }

    public double freeEnergy() {
        return freeEnergy;
    }

    /** How the last fit of the parameters ended. */
    public Outcome outcome() {
        return outcome;
    }

    /** Counts a step, with its free energy. */
    public void count(double energy) {
        steps++;
        freeEnergy += energy;
    }

    /** Takes over a row. */
    public void keep(double... row) {
        rows.add(row);
    }

    public double[][] rows() {
        return rows.toArray(double[][]::new);
    }

    /** The rows, end to end. */
    public double[] values() {
        return rows.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    public boolean isFull() {
        return rows.size() == KEPT;
    }

    public void forgetRows() {
        rows.clear();
    }

    /** Whether it is time to fit the parameters to the rows, and every series has a value among them. */
    public boolean isFitDue() {
        boolean doubled = steps == rows.size() && steps >= FIRST_FIT && Long.bitCount(steps) == 1;
        return (doubled || isFull()) && steps > warmup && showsEverySeries(rows());
    }

    /** Runs a fit, and notes how it ended. One that floating point cannot hold has not converged, and stops nothing. */
    public void fit(Supplier<Outcome> fit) {
        try {
            outcome = fit.get();
        } catch (BadInputException beyondRange) {
            outcome = new Outcome.NotConverged(0, Double.MAX_VALUE);
        }
    }

    private static boolean showsEverySeries(double[][] rows) {
        return IntStream.range(0, rows[0].length).allMatch(j -> Stream.of(rows).anyMatch(row -> !Double.isNaN(row[j])));
    }
}
