package org.missive.core.internal.graph;

import org.missive.core.internal.util.Workers;

/**
 * What the steps of a fit cost, from their sizes. It is never measured, so that results do not depend on the machine.
 *
 * @param solve rough nanoseconds to solve the graph with its sites frozen
 * @param pass rough nanoseconds to refresh the sites; zero if there are none
 * @param footprint the numbers that one solved state holds
 */
public record CostBudget(double solve, double pass, double footprint, Workers workers) {
    /** Rough nanoseconds that may be spent on importance sampling, and again on the mixture's components. */
    private static final double BUDGET = 6e8;

    /** The share of the forms that a state holds itself: the others are the same in every state. */
    private static final double HELD_SHARE = 0.3;

    /** The numbers that all components may hold between them: about 50 MB. */
    private static final double MOST_NUMBERS = 6e6;

    // Rough nanoseconds: a pass of which the budget buys over a hundred, and a solve of which it buys only tens.
    private static final double CHEAP_PASS = 4e6;
    private static final double EXPENSIVE_SOLVE = 1.5e7;

    /** Whether passes cost so little that sites should follow the hyperparameters even if they hardly need to. */
    public boolean passIsCheap() {
        return pass < CHEAP_PASS;
    }

    /** Whether solves cost so much that the data must be large, and the average information near the true curvature. */
    public boolean solveIsExpensive() {
        return solve > EXPENSIVE_SOLVE;
    }

    /**
     * The gain in log evidence below which the mode counts as found. Where steps are expensive, the integration's own Newton
     * step does the rest.
     */
    public double tolerance() {
        return pass == 0 && solveIsExpensive() ? 1 : passIsCheap() ? 1e-4 : 3e-3;
    }

    /** These costs with a longer pass. */
    public CostBudget plusPass(double nanoseconds) {
        return new CostBudget(solve, pass + nanoseconds, footprint, workers);
    }

    /** These costs with more quadratic forms, each of so many numbers, to add in a solve and to hold in a state. */
    public CostBudget plusForms(int forms, double numbers) {
        return new CostBudget(solve + forms * numbers, pass, footprint + HELD_SHARE * forms * numbers, workers);
    }

    /** How many values of the hyperparameters the budget buys. */
    public int points(SiteMode sites) {
        return (int) (BUDGET / (sites == SiteMode.REFRESHED ? 3 * solve + 2 * pass : solve));
    }

    /** How many solved states the budget buys and the memory holds. */
    public int states(SiteMode sites) {
        return (int) Math.min(0.5 * points(sites), MOST_NUMBERS / footprint);
    }

    /** The threads for values of the hyperparameters. Long passes use the threads themselves, and large states need room. */
    public Workers forPoints(SiteMode sites) {
        return (sites == SiteMode.REFRESHED && pass > 5 * CHEAP_PASS) || footprint > MOST_NUMBERS / 2
                ? Workers.SERIAL
                : workers;
    }
}
