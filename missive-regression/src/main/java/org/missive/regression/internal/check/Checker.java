package org.missive.regression.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.exact.ExactDraws;
import org.missive.core.internal.exact.ExactPosterior;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.likelihood.NonConjugateLikelihood;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.Rule;
import org.missive.regression.internal.compile.Likelihoods;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedSmooth;
import org.missive.regression.internal.posterior.Marginals;
import org.missive.regression.internal.posterior.NamedHyperparameters;
import org.missive.regression.internal.training.EncodedRows;
import org.missive.regression.internal.training.Nesting;
import org.missive.regression.internal.training.ResponseRows;
import org.missive.regression.internal.training.UsableRows;

/** Draws from a fit's exact posterior, and sets each parameter and curve of the fit beside it. */
public final class Checker {
    private static final int POINTS_ON_A_CURVE = 7; // the worst of them is reported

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
        fitted.compatibility()
                .require(
                        Capability.EXACT_DENSITY,
                        "check",
                        "compare this fit with one by another method, or with draws from a general sampler");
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
        RegressionModel model = fitted.model();
        EncodedRows rows = fittedRows(data, workers);
        Component heaviest =
                Collections.max(fitted.posterior().solved(), Comparator.comparingDouble(Component::weight));
        Likelihoods likelihoods = new Likelihoods(nodes, Rule.GVA, workers);
        List<Fragment> frozen = new ArrayList<>();
        List<NonConjugateLikelihood> approximated = new ArrayList<>();
        BitSet responses = new BitSet();
        double cost = 0;
        for (ResponseRows own : rows.responses()) {
            LikelihoodFragment fragment = likelihoods.of(own, rows, again -> {});
            NonConjugateLikelihood exact = fragment.exact();
            if (exact == null) {
                frozen.add(fragment);
            } else {
                approximated.add(exact);
                responses.set(model.responses().indexOf(own.response()));
                cost += own.count() * (50.0 + 6 * own.strips().size());
            }
        }
        ExactPosterior.Rows misfit = null;
        if (!approximated.isEmpty()) {
            int[] owners = model.responseOfEachCoefficient();
            QuadraticForm all = heaviest.totals().sums();
            misfit = new ExactPosterior.Rows(
                    approximated, all.restrictedTo(column -> responses.get(owners[column]), all.constant()), cost);
            frozen.add(new RowSummary(nodes.coefficients(), misfit.messages()));
        }
        return new ExactPosterior(
                Graphs.of(nodes, fitted.priors(), frozen), nodes.coefficients(), heaviest.beliefs(), misfit);
    }

    /** Encodes the data, which must be those that the model was fitted to. */
    private EncodedRows fittedRows(Frame data, Workers workers) {
        UsableRows.Selection usable = EncodedRows.usable(fitted.model(), data, workers);
        if (usable.rows().rows() == 0) {
            throw new BadInputException(data.source(), "no row has all of the model's columns; give the fitted data");
        }
        EncodedRows rows = EncodedRows.of(fitted.model(), usable, workers);
        BlockPattern pattern = fitted.nodes().coefficients().pattern();
        if (rows.count() != fitted.account().rowsUsed()
                || rows.responses().size() < fitted.model().responses().size()
                || !Arrays.equals(rows.pattern(Nesting.Kind.of(pattern)).neighbours(), pattern.neighbours())) {
            throw new BadInputException(
                    data.source(),
                    "its " + Words.count(rows.count(), "usable row") + " are not the model's "
                            + fitted.account().rowsUsed() + "; give the data that it was fitted to");
        }
        return rows;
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
