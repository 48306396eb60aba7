package org.missive.regression.internal.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.likelihood.RowSums;
import org.missive.core.internal.likelihood.SparseGaussianLikelihood;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.regression.internal.model.RegressionModel;

/**
 * What is kept of the rows. With these sums and the priors, the coefficients' posterior can be rebuilt; where the rows are
 * additive, the sums of more rows can be added. No two responses share a coefficient, so one form holds them all.
 *
 * @param sums the sum of every response's {@link RowSums#form}
 * @param squares by the index of each conjugate response; empty if the rows are not additive, and stand as their messages
 */
public record RowTotals(QuadraticForm sums, long rows, Map<Integer, RowSums.Squares> squares) {
    /** The totals of additive rows, given the sums of each response. */
    public static RowTotals of(List<RowSums> responses, long rows) {
        Map<Integer, RowSums.Squares> squares = new TreeMap<>();
        for (int k = 0; k < responses.size(); k++) {
            RowSums.Squares own = responses.get(k).squares();
            if (own != null) {
                squares.put(k, own);
            }
        }
        return new RowTotals(
                responses.stream()
                        .map(RowSums::form)
                        .reduce((sum, form) -> sum.combine(1, 1, form))
                        .orElseThrow(),
                rows,
                squares);
    }

    /** Returns kept × this + more. */
    public RowTotals plus(double kept, RowTotals more) {
        Map<Integer, RowSums.Squares> both = new TreeMap<>(more.squares);
        squares.forEach((response, own) ->
                both.put(response, own.plus(kept, both.getOrDefault(response, RowSums.Squares.NONE))));
        return new RowTotals(sums.combine(kept, 1, more.sums), rows + more.rows, both);
    }

    public RowTotals with(QuadraticForm others) {
        return new RowTotals(others, rows, squares);
    }

    /** The fragments that stand for the rows: one for each conjugate response, then one for all the others. */
    public List<Fragment> fragments(Nodes nodes, RegressionModel model) {
        int count = model.responses().size();
        int[] owners = count == 1 || squares.isEmpty() ? new int[0] : model.responseOfEachCoefficient();
        List<Fragment> fragments = new ArrayList<>();
        double rest = sums.constant();
        for (Map.Entry<Integer, RowSums.Squares> entry : squares.entrySet()) {
            int response = entry.getKey();
            RowSums.Squares own = entry.getValue();
            QuadraticForm form =
                    count == 1 ? sums : sums.restrictedTo(column -> owners[column] == response, own.constant());
            fragments.add(SparseGaussianLikelihood.among(
                    count,
                    new GaussianLikelihood(
                            nodes.coefficients(),
                            nodes.noise(model.responses().get(response)),
                            form,
                            own.count(),
                            own.logWeights())));
            rest -= own.constant();
        }
        if (squares.size() < count) {
            fragments.add(new RowSummary(
                    nodes.coefficients(),
                    squares.isEmpty()
                            ? sums
                            : sums.restrictedTo(column -> !squares.containsKey(owners[column]), rest)));
        }
        return fragments;
    }
}
