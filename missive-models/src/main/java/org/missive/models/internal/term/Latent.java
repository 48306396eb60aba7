package org.missive.models.internal.term;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.missive.models.internal.program.Statement;

/** The unknown cells that one statement defines and that the data bear on. They are called its entries, and are numbered as they are found. */
public final class Latent {
    /** The form of the belief about an entry. */
    public enum Kind {
        GAUSSIAN,
        SCALAR,
        SIMPLEX,
        WISHART,
        DISCRETE
    }

    private final Statement statement;
    private final int id;
    private final Kind kind;
    private final int width;
    private final Ints offsets = new Ints();
    private final Ints choices = new Ints();
    private final Ints branchValues = new Ints();
    private double[] bounds = new double[0];

    /** Takes the statement's number, and how many cells each of its rows defines. */
    public Latent(Statement statement, int id, Kind kind, int width) {
        this.statement = statement;
        this.id = id;
        this.kind = kind;
        this.width = width;
    }

    public Statement statement() {
        return statement;
    }

    public int id() {
        return id;
    }

    public Kind kind() {
        return kind;
    }

    public int width() {
        return width;
    }

    public int size() {
        return offsets.size();
    }

    /** For each entry, its place among the statement's cells: row times width, plus component. */
    public Ints offsets() {
        return offsets;
    }

    /** For each entry of a discrete variable, its number among all discrete entries; for each in a branch, that of the entry that selects it, or -1 if that is known. */
    public Ints choices() {
        return choices;
    }

    /** For each entry in a branch, which of the selector's values, counted from 0, the branch is. */
    public Ints branchValues() {
        return branchValues;
    }

    public boolean inBranch() {
        return !statement.branch().isEmpty();
    }

    /** Narrows the range of a scalar entry. */
    public void bound(int entry, double lower, double upper) {
        int known = bounds.length;
        if (2 * entry >= known) {
            bounds = Arrays.copyOf(bounds, 4 * entry + 2);
            for (int i = known; i < bounds.length; i++) {
                bounds[i] = i % 2 == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
            }
        }
        bounds[2 * entry] = Math.max(bounds[2 * entry], lower);
        bounds[2 * entry + 1] = Math.min(bounds[2 * entry + 1], upper);
    }

    public double lower(int entry) {
        return bounds[2 * entry];
    }

    public double upper(int entry) {
        return bounds[2 * entry + 1];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    /** The statement's number, so that hashed collections have the same order in every run. */
    @Override
    public int hashCode() {
        return id;
    }
}
