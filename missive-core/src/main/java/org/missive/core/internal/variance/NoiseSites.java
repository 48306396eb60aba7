package org.missive.core.internal.variance;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.LeaveOneOut;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

/**
 * A {@link GaussianLikelihood} under expectation propagation: a site for each row or, if there is only one coefficient,
 * one for the whole sample, which is more accurate.
 */
final class NoiseSites extends VarianceSites {
    private final GaussianLikelihood likelihood;
    private final Design design;
    private final Responses responses;
    private final Workers workers;

    /** Writes one site and returns its share of the evidence. */
    @FunctionalInterface
    private interface Update {
        double apply(NormalTilt.Sample sample, double mean, double variance, double[] sites, int at);
    }

    NoiseSites(GaussianLikelihood likelihood, Workers workers) {
        super(List.of(likelihood.noise()), 2);
        LeaveOneOut rows = Objects.requireNonNull(likelihood.data());
        this.likelihood = likelihood;
        this.design = rows.design();
        this.responses = rows.responses();
        this.workers = workers;
    }

    @Override
    Sites meanField(State state) {
        double precision = state.get(likelihood.noise()).meanInverse(0, 0);
        return pass(
                state,
                new double[width * (isOneSample() ? 1 : design.rows())],
                () -> (sample, mean, variance, sites, at) -> {
                    NormalTilt.meanField(sample, mean, variance, precision, sites, at);
                    return 0;
                });
    }

    @Override
    Sites match(State state, double[] each) {
        VarianceGrid grid = VarianceGrid.of(state.get(likelihood.noise()));
        return pass(state, each, () -> new NormalTilt(grid)::match);
    }

    private boolean isOneSample() {
        return design.pattern().columns() == 1;
    }

    private Sites pass(State state, double[] each, Supplier<Update> updates) {
        Gaussian belief = state.get(likelihood.coefficients());
        BlockMatrix covariance = belief.factor().localInverse();
        if (isOneSample()) {
            QuadraticForm sums = likelihood.sums();
            double weight = sums.precision().get(0, 0);
            double mean = sums.shift()[0] / weight;
            NormalTilt.Sample sample =
                    new NormalTilt.Sample(likelihood.rows(), weight, mean, -2 * sums.at(new double[] {mean}));
            double value = updates.get().apply(sample, belief.localMean()[0], covariance.get(0, 0), each, 0);
            BlockMatrix precision = new BlockMatrix(design.pattern(), new double[0], new double[] {each[0]});
            return sites(
                    each,
                    new QuadraticForm(precision, new double[] {each[1]}, 0),
                    value + 0.5 * likelihood.logWeights());
        }
        Design.Sums sums = design.sum(workers, 1, () -> {
            Update update = updates.get();
            return (tile, totals) -> {
                tile.predict(belief.localMean(), covariance);
                for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                    int at = width * row;
                    NormalTilt.Sample sample = new NormalTilt.Sample(
                            1, responses.weight(row), responses.values()[row] - responses.offset(row), 0);
                    totals[0] += update.apply(sample, tile.mean(r), tile.variance(r), each, at);
                    tile.send(r, each[at], each[at + 1]);
                }
            };
        });
        return sites(each, sums.form(0), sums.totals()[0] + 0.5 * likelihood.logWeights());
    }

    @Override
    List<Edge<?>> coefficientEdges() {
        return List.of(new Edge<>(
                likelihood.coefficients(),
                (state, inbox) ->
                        inbox.add(1, Objects.requireNonNull(state.get(this).sums()))));
    }

    @Override
    double coefficientTerms(State state, Sites sites) {
        return state.get(likelihood.coefficients()).expectation(Objects.requireNonNull(sites.sums()));
    }
}
