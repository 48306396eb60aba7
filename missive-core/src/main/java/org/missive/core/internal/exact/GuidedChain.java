package org.missive.core.internal.exact;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;

/**
 * One Markov chain on the exact posterior. The scores move by Hamiltonian steps that follow their normal part exactly
 * and are kicked by the misfit; the hyperparameters move by Metropolis steps with the scores held.
 */
final class GuidedChain {
    /** The moves of the hyperparameters in one iteration, which alternate between a walk and a fresh draw. */
    static final int MOVES = 4;

    private static final int MOST_LEAPS = 24; // leapfrog steps, which bounds an iteration's cost

    private final ExactPosterior posterior;
    private final Randomness random;
    private Proposal proposal;
    private ExactPosterior.Position position;
    private double leap = 0.4;
    private double stride;

    GuidedChain(ExactPosterior posterior, Proposal proposal, Randomness random) {
        this.posterior = posterior;
        this.proposal = proposal;
        this.random = random;
        ExactPosterior.Slice slice = posterior.slice(proposal.centre());
        if (slice == null) {
            throw new NotPositiveDefiniteException();
        }
        position = posterior.at(slice, random.normals(posterior.coefficients().size()));
        stride = 2 / Math.sqrt(Math.max(1, proposal.centre().length));
    }

    /** Warms up for a third as long again, and returns the quantities of each later iteration. */
    List<double[]> run(int iterations, ExactPosterior.Quantities wanted) {
        for (int stage = 0; stage < 3; stage++) {
            List<double[]> places = new ArrayList<>();
            for (int i = 0; i < iterations / 9; i++) {
                iterate(1 / Math.sqrt(4.0 + i));
                places.add(position.slice().place());
            }
            proposal = Proposal.of(places);
        }
        List<double[]> draws = new ArrayList<>();
        for (int i = 0; i < iterations; i++) {
            iterate(0);
            draws.add(posterior.quantities(position, wanted));
        }
        return draws;
    }

    private void iterate(double adaptation) {
        Workers.checkInterrupted();
        leap = Math.min(Math.PI / 2, leap * Math.exp(adaptation * (moveScores() - 0.8)));
        for (int move = 0; move < MOVES / 2 && proposal.centre().length > 0; move++) {
            double[] here = position.slice().place();
            stride *= Math.exp(adaptation * (moveTo(Vectors.along(here, stride, proposal.step(random)), 0) - 0.3));
            double[] fresh = proposal.draw(random);
            moveTo(fresh, proposal.logDensity(position.slice().place()) - proposal.logDensity(fresh));
        }
    }

    private double moveTo(double[] place, double logProposalRatio) {
        ExactPosterior.Slice slice = posterior.slice(place);
        if (slice == null) {
            return 0;
        }
        ExactPosterior.Position next = posterior.at(slice, position.scores());
        return accept(next, next.logDensity() - position.logDensity() + logProposalRatio);
    }

    /** About a quarter turn, after which normal scores have forgotten where they were. */
    private double moveScores() {
        double angle = leap * (0.8 + 0.4 * random.uniform());
        double[] momentum = random.normals(position.scores().length);
        double before = energy(position, momentum);
        ExactPosterior.Position next = position;
        for (int k = 0; k < Math.min(MOST_LEAPS, Math.ceil(0.5 * Math.PI / leap)); k++) {
            Vectors.addScaled(momentum, 0.5 * angle, next.gradient());
            double[] scores = Vectors.along(Vectors.scaled(Math.cos(angle), next.scores()), Math.sin(angle), momentum);
            momentum = Vectors.along(Vectors.scaled(Math.cos(angle), momentum), -Math.sin(angle), next.scores());
            next = posterior.at(next.slice(), scores);
            Vectors.addScaled(momentum, 0.5 * angle, next.gradient());
        }
        return accept(next, before - energy(next, momentum));
    }

    private static double energy(ExactPosterior.Position at, double[] momentum) {
        return 0.5 * (Vectors.dot(at.scores(), at.scores()) + Vectors.dot(momentum, momentum)) - at.misfit();
    }

    private double accept(ExactPosterior.Position next, double logRatio) {
        double chance = Double.isNaN(logRatio) ? 0 : Math.exp(Math.min(logRatio, 0));
        position = random.uniform() < chance ? next : position;
        return chance;
    }
}
