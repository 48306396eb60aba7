package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.GaussianResponse;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rule.GaussianVariational;
import org.missive.core.internal.util.Workers;

/**
 * One response's share of {@link IncompleteRows}: a design with a row for each completion of each row of the data.
 *
 * @param candidates the completion that each row of the design stands for
 * @param noise the variance of a Gaussian response with one noise level, which is conjugate; null for any other
 * @param modelled the same rows with their noise level, if that has a formula
 * @param parameters the parameters of a family that is not Gaussian
 */
public record CandidateRows(
        RowLikelihood.Rows rows,
        int[] candidates,
        @Nullable CovarianceNode noise,
        @Nullable ModelledNoise modelled,
        List<ScalarNode> parameters) {

    /**
     * What each row would say if its completion were certain. A conjugate row's message is for unit noise.
     *
     * @param values for each probe of the family's parameters, the rows' mean log densities
     */
    record Scores(ParameterProbes probes, double[][] values, List<RowMessages> messages) {}

    /**
     * The rows' messages, averaged over their completions.
     *
     * @param rows how many rows of the data they come from
     */
    record Site(QuadraticForm sums, double[] parameters, double rows, double logWeights) {
        Site between(Site to, double share) {
            return new Site(
                    sums.combine(1 - share, share, to.sums),
                    Vectors.between(parameters, to.parameters, share),
                    rows,
                    logWeights);
        }
    }

    /** Scores the rows under a belief or, without one, each at a predictor that suits it alone. */
    Scores score(@Nullable Gaussian belief, State state, boolean moving, Workers workers) {
        ParameterProbes probes = new ParameterProbes(parameters, state, moving);
        if (modelled != null) {
            ModelledNoise.Scores own = modelled.score(belief);
            return new Scores(probes, new double[][] {own.values()}, own.messages());
        }
        Density[] densities = new Density[probes.count()];
        Arrays.setAll(
                densities,
                probe -> noise == null ? rows.family().apply(probes.values(probe)) : new GaussianResponse(1));
        double noisePrecision = noise == null ? 0 : state.get(noise).meanInverse(0, 0);
        Scores scores = new Scores(
                probes, new double[densities.length][candidates.length], List.of(RowMessages.blank(rows.design())));
        rows.design().scan(workers, 0, () -> (tile, totals) -> {
            if (belief != null) {
                tile.predict(belief.localMean(), belief.factor().localInverse());
            }
            Row row = new Row();
            for (int r = 0, index = tile.firstRow(); r < tile.count(); r++, index++) {
                rows.responses().load(index, row);
                row.mean = belief == null ? densities[0].start(row) : tile.mean(r) + row.offset;
                row.variance = tile.variance(r);
                if (noise == null) {
                    scoreByRule(densities, row, index, scores);
                } else {
                    scoreGaussian(noisePrecision, row, index, scores);
                }
            }
        });
        return scores;
    }

    private static void scoreByRule(Density[] densities, Row row, int index, Scores scores) {
        RowMessages messages = scores.messages().get(0);
        for (int probe = 0; probe < densities.length; probe++) {
            new GaussianVariational().apply(densities[probe], row);
            double share = scores.probes().weight(probe);
            scores.values()[probe][index] = row.value;
            messages.slopes()[index] += share * row.slope;
            messages.precisions()[index] += share * row.precision;
            messages.shifts()[index] += share * row.shift();
        }
    }

    private static void scoreGaussian(double noisePrecision, Row row, int index, Scores scores) {
        double residual = row.response - row.mean;
        scores.values()[0][index] = -0.5 * noisePrecision * row.weight * (residual * residual + row.variance);
        scores.messages()
                .get(0)
                .set(
                        index,
                        noisePrecision * row.weight * residual,
                        row.weight,
                        row.weight * (row.response - row.offset));
    }

    /** Adds each row's mean log density to its completion's. */
    void addTo(double[] logProbabilities, Scores scores) {
        for (int probe = 0; probe < scores.values().length; probe++) {
            double share = scores.probes().weight(probe);
            for (int index = 0; share != 0 && index < candidates.length; index++) {
                logProbabilities[candidates[index]] += share * scores.values()[probe][index];
            }
        }
    }

    /** Sums the messages, each weighted by its completion's probability. */
    Site sum(Scores scores, double[] probabilities, @Nullable Gaussian belief, Workers workers) {
        QuadraticForm sums = RowMessages.sum(scores.messages(), index -> probabilities[candidates[index]], workers);
        if (noise != null) {
            return conjugate(sums, scores.messages().get(0), probabilities);
        }
        if (belief == null) {
            return new Site(sums, scores.probes().holding(), 0, 0);
        }
        double[] totals = new double[scores.values().length];

        for (int probe = 0; probe < totals.length; probe++) {
            for (int index = 0; index < candidates.length; index++) {
                double probability = probabilities[candidates[index]];
                totals[probe] += probability == 0 ? 0 : probability * scores.values()[probe][index];
            }
        }
        double[] messages = scores.probes().messages(totals);
        return new Site(belief.withExpectation(sums, scores.probes().remainder(totals, messages)), messages, 0, 0);
    }

    private Site conjugate(QuadraticForm sums, RowMessages messages, double[] probabilities) {
        double constant = 0;
        double count = 0;
        double logWeights = 0;
        for (int index = 0; index < candidates.length; index++) {
            double probability = probabilities[candidates[index]];
            double weight = messages.precisions()[index];
            constant -= 0.5 * probability * messages.shifts()[index] * messages.shifts()[index] / weight;
            count += probability;
            logWeights += weight == 1 ? 0 : probability * Math.log(weight);
        }
        return new Site(
                new QuadraticForm(sums.precision(), sums.shift(), constant),
                new double[0],
                Math.rint(count),
                logWeights);
    }

    /** The edges, given where a state keeps these rows' site. */
    List<Edge<?>> edges(CoefficientNode coefficients, Function<State, Site> site) {
        List<Edge<?>> edges = new ArrayList<>();
        edges.add(new Edge<>(
                coefficients,
                (state, inbox) -> inbox.add(
                        noise == null ? 1 : state.get(noise).meanInverse(0, 0),
                        site.apply(state).sums())));
        if (noise != null) {
            edges.add(new Edge<>(
                    noise,
                    (state, inbox) ->
                            inbox.add(site.apply(state).rows(), squares(coefficients, site.apply(state), state))));
        }
        edges.addAll(
                ParameterProbes.edges(parameters, state -> site.apply(state).parameters()));
        return edges;
    }

    double expectedLogFactor(CoefficientNode coefficients, Site site, State state) {
        return noise != null
                ? GaussianLikelihood.expectedLog(
                        state.get(noise), site.rows(), site.logWeights(), squares(coefficients, site, state))
                : state.get(coefficients).expectation(site.sums())
                        + new ParameterProbes(parameters, state, false).expectation(site.parameters());
    }

    private static double squares(CoefficientNode coefficients, Site site, State state) {
        return -2 * state.get(coefficients).expectation(site.sums());
    }

    /** Rough nanoseconds to score and sum the rows. */
    double cost() {
        return modelled != null
                ? modelled.cost()
                : 1.5 * rows.design().cost() + (noise == null ? 300.0 : 20.0) * candidates.length;
    }
}
