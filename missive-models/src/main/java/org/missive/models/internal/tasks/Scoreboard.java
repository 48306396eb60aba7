package org.missive.models.internal.tasks;

import org.missive.models.planning.Episode;

/** The running totals of some episodes. */
public final class Scoreboard {
    private long episodes;
    private long actions;
    private double mean;
    private double squares;
    private boolean bounded = true;

    public void add(double reward, long steps) {
        episodes++;
        actions += steps;
        double change = reward - mean;
        mean += change / episodes;
        squares += change * (reward - mean);
        bounded &= Math.abs(reward) <= 1;
    }

    public void add(Episode episode) {
        add(episode.reward(), episode.decisions().size());
    }

    public long episodes() {
        return episodes;
    }

    public double meanActions() {
        return (double) actions / episodes;
    }

    public double meanReward() {
        return episodes > 0 ? mean : Double.NaN;
    }

    /** The mean reward moved from [−1, 1] to [0, 1]; NaN if a reward lay outside. */
    public double score() {
        return bounded ? (meanReward() + 1) / 2 : Double.NaN;
    }

    /** The score's standard error; NaN for fewer than two episodes. */
    public double scoreError() {
        return bounded && episodes > 1 ? Math.sqrt(squares / (episodes - 1) / episodes) / 2 : Double.NaN;
    }
}
