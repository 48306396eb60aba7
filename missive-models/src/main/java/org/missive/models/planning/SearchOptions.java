package org.missive.models.planning;

import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** How an agent searches and chooses. Immutable: each {@code with} method returns a copy. */
public final class SearchOptions {
    private static final int MOST_ITERATIONS = 1_000_000;

    private final int iterations;
    private final double exploration;
    private final double precision;
    private final long seed;

    private SearchOptions(int iterations, double exploration, double precision, long seed) {
        this.iterations = iterations;
        this.exploration = exploration;
        this.precision = precision;
        this.seed = seed;
    }

    /** 150 iterations, an exploration constant of 2.4, and the most visited action. */
    public static SearchOptions defaults() {
        return new SearchOptions(150, 2.4, 0, 0);
    }

    /** Sets how many nodes are expanded before each action. */
    public SearchOptions withIterations(int count) {
        if (count < 1 || count > MOST_ITERATIONS) {
            throw new BadInputException("iterations", count + " is out of range; use 1 to " + MOST_ITERATIONS);
        }
        return new SearchOptions(count, exploration, precision, seed);
    }

    /** Sets the weight of rarely visited branches. It is in the units of cost, so larger utilities call for more. */
    public SearchOptions withExploration(double constant) {
        if (!(constant >= 0 && Double.isFinite(constant))) {
            throw new BadInputException("exploration", Words.number(constant) + " is out of range; use 0 or more");
        }
        return new SearchOptions(iterations, constant, precision, seed);
    }

    /** Draws each action with a probability proportional to exp(−precision × its mean cost). */
    public SearchOptions withSampledActions(double actionPrecision, long randomSeed) {
        if (!(actionPrecision > 0 && actionPrecision <= 1e9)) {
            throw new BadInputException(
                    "precision", Words.number(actionPrecision) + " is out of range; use more than 0, up to 1e9");
        }
        return new SearchOptions(iterations, exploration, actionPrecision, randomSeed);
    }

    /** The number of nodes expanded before each action. */
    public int iterations() {
        return iterations;
    }

    /** The exploration constant. */
    public double exploration() {
        return exploration;
    }

    /** The precision with which actions are drawn, or 0 to take the most visited. */
    double precision() {
        return precision;
    }

    long seed() {
        return seed;
    }
}
