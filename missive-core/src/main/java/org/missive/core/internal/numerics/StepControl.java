package org.missive.core.internal.numerics;

/**
 * The length of a damped fixed-point step, as a share of the full one. A rejected step halves it, oscillation shortens it,
 * and an accepted step lengthens it again. One thread owns it.
 */
public final class StepControl {
    /** A share of a step that is too short to matter: a loop that comes down to it has stalled. */
    public static final double SHORTEST = 1e-4;

    /** What oscillation multiplies the length by. Halving would slow loops that overshoot only a little. */
    private static final double DAMPING = 0.7;

    private final double shortest;
    private double length = 1;

    /** How far an objective can be trusted to reject a step that is too long. */
    public enum Guard {
        /** It is a lower bound, which every good step raises, so the length can recover quickly. */
        BOUND(1.3),
        /** It is only stationary at the solution, so the length recovers more slowly than oscillation cuts it. */
        NONE(1.1);

        private final double growth;

        Guard(double growth) {
            this.growth = growth;
        }
    }

    /** Starts with a full step, and gives up below the given share of one. */
    public StepControl(double shortest) {
        this.shortest = shortest;
    }

    public double length() {
        return length;
    }

    /** Whether steps have become too short to go on. */
    public boolean hasStalled() {
        return length <= shortest;
    }

    public void reject() {
        length /= 2;
    }

    public void accept(Guard guard) {
        length = Math.min(1, guard.growth * length);
    }

    /** Accepts a step that went back on the last one. The length goes no lower than the given share. */
    public void damp(double least) {
        length = Math.max(DAMPING * length, least);
    }

    /** Goes on with half a step, for a loop whose rejections turn out to have been needless. */
    public void restart() {
        length = 0.5;
    }

    /** How far a loop has come, from zero to one, if its change falls geometrically from the largest to the tolerance. */
    public static double progress(double largest, double change, double tolerance) {
        double done = Math.log(largest / change) / Math.log(largest / tolerance);
        return done > 0 ? Math.min(1, done) : 0;
    }
}
