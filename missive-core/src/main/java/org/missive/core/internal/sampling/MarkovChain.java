package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.node.CoefficientNode;

/** One chain of a {@link Gibbs} sampler, which keeps a fixed number of evenly spaced draws however long it runs. */
public final class MarkovChain {
    private final Gibbs sampler;
    private final CoefficientNode coefficients;
    private final Coordinates coordinates;
    private final State state;
    private final Randomness random;
    private List<Draw> draws = new ArrayList<>();
    private int spacing = 1;

    /** The model coefficients and the hyperparameters' coordinates after a sweep. */
    public record Draw(double[] coefficients, double[] coordinates) {}

    /** Takes over a state and a source of randomness. */
    public MarkovChain(
            Gibbs sampler, CoefficientNode coefficients, Coordinates coordinates, State state, Randomness random) {
        this.sampler = sampler;
        this.coefficients = coefficients;
        this.coordinates = coordinates;
        this.state = state;
        this.random = random;
    }

    /** Makes sweeps and keeps nothing. */
    public void skip(int sweeps) {
        for (int k = 0; k < sweeps; k++) {
            sampler.sweep(state, random);
        }
    }

    /** Runs until it has a number of draws. */
    public void fill(int count) {
        while (draws.size() < count) {
            skip(spacing);
            draws.add(new Draw(state.get(coefficients).mean(), coordinates.read(state)));
        }
    }

    /** Runs as long again, and keeps every second draw. */
    public void lengthen() {
        List<Draw> before = draws;
        draws = new ArrayList<>();
        for (int k = 1 - before.size() % 2; k < before.size(); k += 2) {
            draws.add(before.get(k));
        }
        spacing *= 2;
        fill(before.size());
    }

    public List<Draw> draws() {
        return draws;
    }

    /** The sweeps between two draws. */
    public int spacing() {
        return spacing;
    }
}
