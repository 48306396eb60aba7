package org.missive.regression.internal.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.ParameterProfile;
import org.missive.core.internal.likelihood.ParameterSummary;
import org.missive.core.internal.likelihood.RemoteLikelihood;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.likelihood.RowSites;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Model;

/**
 * The messages of all rows so far.
 *
 * @param weight the number of responses, less what has been forgotten
 * @param family the shift and the precision of the message to each of the family's scalar parameters
 * @param profile the values of a {@link ParameterProfile} of the negative binomial shape, for the rows that came while
 *     it was loose; empty if there were none
 */
record Summed(QuadraticForm sums, double weight, double logWeights, double[] family, double[] profile) {
    Summed(QuadraticForm sums, double weight, double logWeights, double[] family) {
        this(sums, weight, logWeights, family, new double[0]);
    }

    static Summed none(Nodes nodes) {
        BlockPattern pattern = nodes.coefficients().pattern();
        QuadraticForm zero = new QuadraticForm(BlockMatrix.zero(pattern), new double[pattern.columns()], 0);
        return new Summed(zero, 0, 0, new double[2 * nodes.scalars().size()]);
    }

    /** What a fragment of rows says at a state where it has settled. */
    static Summed of(Fragment rows, double weight, Nodes nodes, State state) {
        if (rows instanceof GaussianLikelihood gaussian) {
            return new Summed(gaussian.sums(), weight, gaussian.logWeights(), new double[0]);
        }
        if (rows instanceof RowLikelihood likelihood) {
            return new Summed(
                    state.get(likelihood).sums(),
                    weight,
                    0,
                    state.get(likelihood).parameters());
        }
        if (rows instanceof RemoteLikelihood remote) {
            RowSites sites = state.get(remote).here();
            return new Summed(sites.sums(), weight, 0, sites.parameters());
        }
        QuadraticForm message = new FactorGraph(List.of(rows), List.of())
                .collect(nodes.coefficients(), state)
                .localMessage();
        double constant =
                rows.expectedLogFactor(state) - state.get(nodes.coefficients()).expectation(message);
        return new Summed(message, weight, 0, new double[0]).raised(constant);
    }

    /** Returns kept × this + more. */
    Summed plus(double kept, Summed more) {
        return new Summed(
                sums.combine(kept, 1, more.sums),
                kept * weight + more.weight,
                kept * logWeights + more.logWeights,
                Vectors.along(more.family, kept, family),
                profile.length == 0
                        ? more.profile
                        : Vectors.along(Arrays.copyOf(more.profile, profile.length), kept, profile));
    }

    Summed with(QuadraticForm others) {
        return new Summed(others, weight, logWeights, family, profile);
    }

    /** The same rows with a profile of the shape in place of their message to it, which stood at the given state. */
    Summed profiled(double[] values, Nodes nodes, State state) {
        double replaced = new ParameterSummary(nodes.scalars(), family).expectedLogFactor(state);
        return new Summed(sums, weight, logWeights, new double[family.length], values).raised(replaced);
    }

    /** The same messages, with more added to their logarithm. */
    Summed raised(double constant) {
        return with(new QuadraticForm(sums.precision(), sums.shift(), sums.constant() + constant));
    }

    /** The fragments that stand for the rows. */
    List<Fragment> fragments(Nodes nodes, Model model) {
        if (!model.isJoint() && model.response().likelihood().isGaussian()) {
            return List.of(new GaussianLikelihood(nodes.coefficients(), nodes.noise(), sums, weight, logWeights));
        }
        List<Fragment> fragments = new ArrayList<>(
                List.of(new RowSummary(nodes.coefficients(), sums), new ParameterSummary(nodes.scalars(), family)));
        if (profile.length > 0) {
            fragments.add(new ParameterProfile(nodes.scalars().get(0), profile));
        }
        return fragments;
    }
}
