package org.missive.regression.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.exact.ExactDraws;
import org.missive.core.internal.exact.ExactPosterior;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedSmooth;
import org.missive.regression.internal.posterior.Marginals;
import org.missive.regression.internal.posterior.NamedHyperparameters;
import org.missive.regression.internal.training.FrozenRows;

/** Draws from a fit's exact posterior, and sets each parameter and curve of the fit beside it. */
public final class Checker {
    private static final int POINTS_ON_A_CURVE = 7;

    private final Fitted fitted;
    private final List<SparseVector> curvePoints = new ArrayList<>();

    /** The findings, and the draws behind them. */
    public record Result(List<Discrepancy> discrepancies, ExactDraws exact) {}

    private Checker(Fitted fitted) {
        this.fitted = fitted;
    }

    public static Result run(Fitted fitted, Frame data, long seed, Workers workers) {
        if (fitted.account().objective().isEstimate()) {
            throw new BadInputException(
                    "check",
                    "a fit by " + fitted.account().method()
                            + " has estimates and no posterior to test; fit with auto, vmp or ep");
        }
        return new Checker(fitted).compare(data, seed, workers);
    }

    private Result compare(Frame data, long seed, Workers workers) {
        List<FittedSmooth> smooths = FittedSmooth.of(fitted);
        for (FittedSmooth smooth : smooths) {
            double[] grid = smooth.grid(POINTS_ON_A_CURVE + 2);
            for (int k = 1; k <= POINTS_ON_A_CURVE; k++) {
                curvePoints.add(smooth.weights(grid[k], 0));
            }
        }
        List<double[]> places = fitted.posterior().hyperparameters().sample(new Randomness(seed));
        ExactDraws exact = ExactDraws.of(posterior(data, workers), places, quantities(), seed, workers);
        List<Discrepancy> found = new ArrayList<>();
        Marginals.of(fitted)
                .forEach((name, marginal) -> found.add(Discrepancy.of(name, marginal, exact, found.size())));
        int first = found.size();
        for (int s = 0; s < smooths.size(); s++) {
            String name = smooths.get(s).name();
            found.add(IntStream.range(s * POINTS_ON_A_CURVE, (s + 1) * POINTS_ON_A_CURVE)
                    .mapToObj(k -> Discrepancy.of(name, fitted.localMarginal(curvePoints.get(k)), exact, first + k))
                    .max(Comparator.comparingDouble(Discrepancy::size))
                    .orElseThrow());
        }
        return new Result(found, exact);
    }

    private ExactPosterior posterior(Frame data, Workers workers) {
        Nodes nodes = fitted.nodes();
        Likelihood likelihood = fitted.model().response().likelihood();
        Component heaviest =
                Collections.max(fitted.posterior().solved(), Comparator.comparingDouble(Component::weight));
        FrozenRows rows = FrozenRows.of(
                fitted.model(),
                fitted.model().schema().conform(data, fitted.model().schema().names()),
                workers);
        if (rows.design().rows() != fitted.account().rowsUsed()
                || !Arrays.equals(
                        rows.design().pattern().neighbours(),
                        nodes.coefficients().pattern().neighbours())) {
            throw new BadInputException(
                    data.source(),
                    "its " + Words.count(rows.design().rows(), "usable row") + " are not the model's "
                            + fitted.account().rowsUsed() + "; give the data that it was fitted to");
        }
        Fragment messages = likelihood.isGaussian()
                ? GaussianLikelihood.of(nodes.coefficients(), nodes.noise(), rows.design(), rows.responses(), workers)
                : heaviest.totals().fragment(nodes, fitted.model());
        FactorGraph frozen = Graphs.of(nodes, fitted.priors(), messages);
        boolean gaussianPriors = frozen.sites().isEmpty()
                && frozen.latents().stream()
                        .allMatch(node -> node instanceof CoefficientNode || node instanceof CovarianceNode);
        if (!gaussianPriors) {
            throw new BadInputException(
                    "the model",
                    "check needs coefficients that are normal given the variance parameters; compare this fit with"
                            + " one by --method gibbs instead");
        }
        ExactPosterior.Rows approximate = likelihood.isGaussian()
                ? null
                : new ExactPosterior.Rows(
                        rows.design(),
                        rows.responses(),
                        place -> likelihood.density(nodes.familyValues(place)),
                        heaviest.totals().sums());
        return new ExactPosterior(frozen, nodes.coefficients(), heaviest.beliefs(), approximate);
    }

    /** The named parameters in the order of their marginals, then the points on the curves. */
    private ExactPosterior.Quantities quantities() {
        List<Coefficient> coefficients = fitted.coefficients();
        NamedHyperparameters named = new NamedHyperparameters(fitted.nodes());
        int count = coefficients.size() + named.names().size() + curvePoints.size();
        return (coordinates, model, local) -> {
            double[] values = new double[count];
            int at = 0;
            for (Coefficient coefficient : coefficients) {
                values[at++] = coefficient.shift() + coefficient.combination().dot(model);
            }
            at = named.write(coordinates, values, at);
            for (SparseVector point : curvePoints) {
                values[at++] = point.dot(local);
            }
            return values;
        };
    }
}
