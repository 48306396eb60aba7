package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.util.Words;
import org.missive.regression.Curve;
import org.missive.regression.internal.basis.Basis;
import org.missive.regression.internal.compatibility.Compatibility;

/**
 * A curve that is a linear function of the local coefficients of the root.
 *
 * @param basis gives the range of the variable, and the derivatives that exist
 * @param order how many times it has been differentiated
 */
record LinearCurve(Fitted fitted, String name, Basis basis, Weights weights, int order) implements Curve {
    /** The weights on the local coefficients that give a derivative of the curve at a point, in the data's units. */
    @FunctionalInterface
    public interface Weights {
        SparseVector at(double x, int derivative);
    }

    private record Result(
            double x,
            double mean,
            double sd,
            double lower,
            double upper,
            double simultaneousLower,
            double simultaneousUpper)
            implements Point {}

    @Override
    public Curve derivative() {
        if (order == basis.derivatives()) {
            throw new BadInputException(
                    name,
                    "its basis has " + Words.count(order, "continuous derivative")
                            + "; ask for no more, or use a smoother basis");
        }
        return new LinearCurve(fitted, name + "'", basis, weights, order + 1);
    }

    @Override
    public double[] grid(int points) {
        return grid(basis.ranges().get(0), points);
    }

    static double[] grid(double[] range, int points) {
        if (points < 2 || points > 100_000) {
            throw new BadInputException("points", "it is " + points + "; give from 2 to 100000");
        }
        double[] grid = new double[points];
        Arrays.setAll(grid, i -> range[0] + (range[1] - range[0]) * i / (points - 1));
        grid[points - 1] = range[1];
        return grid;
    }

    @Override
    public List<Point> band(double level, double... at) {
        double tail = 0.5 * (1 - Target.checkedLevel(level));
        List<SparseVector> rows = rows(at);
        List<NormalMixture> marginals = rows.stream().map(fitted::localMarginal).toList();
        double reach = SimultaneousBand.reach(fitted, rows, marginals, level);
        List<Point> points = new ArrayList<>();
        for (NormalMixture marginal : marginals) {
            double lower = marginal.quantile(tail);
            double upper = marginal.quantile(1 - tail);
            points.add(new Result(
                    at[points.size()],
                    marginal.mean(),
                    marginal.sd(),
                    lower,
                    upper,
                    Math.min(lower, marginal.mean() - reach * marginal.sd()),
                    Math.max(upper, marginal.mean() + reach * marginal.sd())));
        }
        return List.copyOf(points);
    }

    /** With Σ the coefficients' covariance and P the rows' part of its inverse, the estimate's covariance is ΣPΣ. */
    @Override
    public double[] samplingSd(double... at) {
        new Compatibility(fitted.compatibility().rows(), List.of())
                .require(
                        Capability.LIKELIHOOD,
                        name,
                        "a sampling variance needs a likelihood, so use its posterior band");
        CoefficientNode node = fitted.nodes().coefficients();
        List<SparseVector> rows = rows(at);
        double[] variances = new double[at.length];
        for (Component component : fitted.posterior().solved()) {

            Information data = new FactorGraph(component.totals().fragments(fitted.nodes(), fitted.model()), List.of())
                    .collect(node, component.beliefs().copy())
                    .total();
            for (int i = 0; i < at.length; i++) {
                double[] row = new double[node.pattern().columns()];
                rows.get(i).addTo(row, 0, 1);
                double[] shift = component
                        .beliefs()
                        .get(node)
                        .factor()
                        .solve(row, new double[node.transform().modelSize()]);
                variances[i] += component.weight() * Vectors.dot(shift, data.times(shift));
            }
        }
        return Arrays.stream(variances)
                .map(variance -> Math.sqrt(Math.max(variance, 0)))
                .toArray();
    }

    private List<SparseVector> rows(double[] at) {
        if (!Double.isFinite(Vectors.maxAbs(at))) {
            throw new BadInputException(name, "a value to evaluate it at is not finite; leave it out");
        }
        return Arrays.stream(at).mapToObj(x -> weights.at(x, order)).toList();
    }

    @Override
    public String toString() {
        return name;
    }
}
