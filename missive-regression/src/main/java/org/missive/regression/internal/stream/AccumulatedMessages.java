package org.missive.regression.internal.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.ParameterProfile;
import org.missive.core.internal.likelihood.ParameterSummary;
import org.missive.core.internal.likelihood.RowSums;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.ScalarNode;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;

/**
 * The messages of all rows so far.
 *
 * @param weight the number of observations, less what has been forgotten
 * @param logJacobian what takes their log evidence from standardized responses to the responses themselves
 * @param family the shift and the precision of the message to each of the model's scalar family parameters
 * @param profile for each of those parameters, the values of a {@link ParameterProfile} of the rows that came while it was
 *     uncertain; empty if there were no such rows
 */
record AccumulatedMessages(RowTotals totals, double weight, double logJacobian, double[] family, double[] profile) {
    static AccumulatedMessages none(Nodes nodes, RegressionModel model) {
        BlockPattern pattern = nodes.coefficients().pattern();
        QuadraticForm zero = new QuadraticForm(BlockMatrix.zero(pattern), new double[pattern.columns()], 0);
        Map<Integer, RowSums.Squares> squares = new TreeMap<>();
        IntStream.range(0, model.responses().size())
                .filter(k -> model.responses().get(k).isConjugate())
                .forEach(k -> squares.put(k, RowSums.Squares.NONE));
        return new AccumulatedMessages(
                new RowTotals(zero, 0, squares),
                0,
                0,
                new double[2 * nodes.scalars().size()],
                new double[0]);
    }

    /** What the rows of one response say. */
    static AccumulatedMessages of(RowSums sums, double weight, Response response, Nodes nodes, RegressionModel model) {
        RowSums.Squares squares = sums.squares();
        double[] family = new double[2 * nodes.scalars().size()];
        if (sums.parameters().length > 0) {
            System.arraycopy(
                    sums.parameters(),
                    0,
                    family,
                    2 * nodes.scalars().indexOf(nodes.scalars(response).get(0)),
                    sums.parameters().length);
        }
        RowTotals totals = new RowTotals(
                sums.form(),
                0,
                squares == null ? Map.of() : Map.of(model.responses().indexOf(response), squares));
        return new AccumulatedMessages(
                totals, weight, -weight * Math.log(response.columns().scale()), family, new double[0]);
    }

    /** Returns kept × this + more. */
    AccumulatedMessages plus(double kept, AccumulatedMessages more) {
        return new AccumulatedMessages(
                totals.plus(kept, more.totals),
                kept * weight + more.weight,
                kept * logJacobian + more.logJacobian,
                Vectors.along(more.family, kept, family),
                profile.length == 0
                        ? more.profile
                        : Vectors.along(Arrays.copyOf(more.profile, profile.length), kept, profile));
    }

    AccumulatedMessages with(QuadraticForm others) {
        return new AccumulatedMessages(totals.with(others), weight, logJacobian, family, profile);
    }

    /** One response's rows with a profile of its one parameter in place of their message to it, which stood at the given state. */
    AccumulatedMessages profiled(ScalarNode parameter, double[] values, Nodes nodes, State state) {
        double replaced = new ParameterSummary(nodes.scalars(), family).expectedLogFactor(state);
        double[] all = new double[ParameterProfile.POINTS * nodes.scalars().size()];
        System.arraycopy(
                values, 0, all, ParameterProfile.POINTS * nodes.scalars().indexOf(parameter), values.length);
        return new AccumulatedMessages(totals, weight, logJacobian, new double[family.length], all).raised(replaced);
    }

    /** The same messages, with more added to their logarithm. */
    AccumulatedMessages raised(double constant) {
        QuadraticForm sums = totals.sums();
        return with(new QuadraticForm(sums.precision(), sums.shift(), sums.constant() + constant));
    }

    /** The fragments that stand for the rows. */
    List<Fragment> fragments(Nodes nodes, RegressionModel model) {
        List<Fragment> fragments = new ArrayList<>(totals.fragments(nodes, model));
        fragments.addAll(family.length == 0 ? List.of() : List.of(new ParameterSummary(nodes.scalars(), family)));
        for (int from = 0; from < profile.length; from += ParameterProfile.POINTS) {
            fragments.add(new ParameterProfile(
                    nodes.scalars().get(from / ParameterProfile.POINTS),
                    Arrays.copyOfRange(profile, from, from + ParameterProfile.POINTS)));
        }
        return fragments;
    }
}
