package org.missive.core.internal.method;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.numerics.FiniteDifferences;
import org.missive.core.internal.prior.HeldCoefficients;
import org.missive.core.internal.util.Workers;

/**
 * Standard errors from Louis's information under the belief N(a, A) of the coefficients that are not held (Hui, You,
 * Shang and Müller 2019, "Semiparametric regression using variational approximations"): the mean of minus the Hessian,
 * less the covariance of the scores. They simulate it. A score with mean gradient g and Hessian H in those coefficients
 * gives it in closed form, exactly for variances and to first order for rows that are not normal:
 *
 * <pre>cov(sᵢ, sⱼ) = gᵢᵀAgⱼ + ½ tr(HᵢAHⱼA)</pre>
 *
 * The trace is the change in the mean score when A follows a variance and a does not.
 */
public final class Louis {
    private static final double STEP = 0.005; // a difference in coordinates, well above the sites' noise

    private final FactorGraph graph;
    private final FactorGraph exact;
    private final CoefficientNode node;
    private final Coordinates coordinates;
    private final State solved;

    /** The mean gradients in the coefficients and in the coordinates. */
    private record Scores(double[] coefficients, double[] coordinates) {}

    private Louis(FactorGraph graph, FactorGraph exact, CoefficientNode node, State solved) {
        this.graph = graph;
        this.exact = exact;
        this.node = node;
        this.solved = solved;
        coordinates = new Coordinates(graph.hyperparameters());
    }

    /**
     * A run's estimates with these standard errors; empty if the information on the held coefficients is not positive.
     *
     * @param exact the graph with the rows' exact expectations in place of any bound
     */
    public static Optional<MaximumLikelihood.Result> of(
            FactorGraph graph, FactorGraph exact, HeldCoefficients held, Run run) {
        Louis louis = new Louis(graph, exact, held.coefficients(), run.state());
        double[] information = louis.information(held.indices());
        int n = Matrices.order(information);
        int leading = held.indices().length;
        double[] floors = Vectors.filled(n, InformationMatrix.FLAT);
        Arrays.fill(floors, 0, leading, 0);
        double[] covariance = InformationMatrix.invert(information, floors);
        return IntStream.range(0, leading).allMatch(j -> covariance[j * n + j] > 0)
                ? Optional.of(InformationMatrix.result(
                        run, louis.coordinates.read(run.state()), covariance, /* determined= */ true))
                : Optional.empty();
    }

    private double[] information(int[] held) {
        int leading = held.length;
        int n = leading + coordinates.dimension();
        Information total = exact.collect(node, refreshed(solved)).total();
        double[] information = new double[n * n];
        double[][] variates = new double[n][];
        for (int j = 0; j < n; j++) {
            Workers.checkInterrupted();
            Scores change = j < leading
                    ? new Scores(Vectors.scaled(-1, total.column(held[j])), new double[0])
                    : change(j - leading);
            variates[j] = change.coefficients();
            double[] response = total.solve(solved.get(node).factor(), variates[j]);
            for (int i = 0; i <= j; i++) {
                double curvature = i < leading ? variates[j][held[i]] : change.coordinates()[i - leading];
                information[i * n + j] = -curvature - Vectors.dot(variates[i], response);
            }
        }
        Matrices.mirror(information, n);
        return information;
    }

    private Scores change(int coordinate) {
        Scores above = scores(coordinate, STEP);
        Scores below = scores(coordinate, -STEP);
        return new Scores(
                Vectors.scaled(0.5 / STEP, Vectors.along(above.coefficients(), -1, below.coefficients())),
                Vectors.scaled(0.5 / STEP, Vectors.along(above.coordinates(), -1, below.coordinates())));
    }

    private Scores scores(int coordinate, double step) {
        Gaussian belief = solved.get(node);
        State moved = solved.copy();
        coordinates.move(moved, FiniteDifferences.shifted(coordinates.read(solved), coordinate, step));
        State state = refreshed(moved);
        graph.update(node, moved);
        state.set(
                node,
                new Gaussian(moved.get(node).factor(), belief.mean(), belief.localMean(), /* collapsed= */ false));
        return new Scores(
                exact.collect(node, state).total().slope(belief.mean()),
                new HyperparameterOptimizer(exact).gradient(state));
    }

    private State refreshed(State state) {
        return Passes.refreshed(exact, state, Passes.Goal.within(0, Progress.SILENT));
    }
}
