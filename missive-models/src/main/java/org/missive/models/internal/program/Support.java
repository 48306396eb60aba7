package org.missive.models.internal.program;

/** The numbers that a variable or a parameter may be. */
public enum Support {
    REAL("a finite number"),
    POSITIVE("above 0"),
    NOT_NEGATIVE("at least 0"),
    PROBABILITY("from 0 to 1"),
    COUNT("a whole number from 0"),
    BINARY("0 or 1");

    private final String description;

    Support(String description) {
        this.description = description;
    }

    public String description() {
        return description;
    }

    public boolean holds(double value) {
        return Double.isFinite(value)
                && switch (this) {
                    case REAL -> true;
                    case POSITIVE -> value > 0;
                    case NOT_NEGATIVE -> value >= 0;
                    case PROBABILITY -> value >= 0 && value <= 1;
                    case COUNT -> value >= 0 && value == Math.rint(value);
                    case BINARY -> value == 0 || value == 1;
                };
    }

    public double lower() {
        return this == REAL ? Double.NEGATIVE_INFINITY : 0;
    }

    public double upper() {
        return this == PROBABILITY || this == BINARY ? 1 : Double.POSITIVE_INFINITY;
    }

    public boolean discrete() {
        return this == COUNT || this == BINARY;
    }
}
