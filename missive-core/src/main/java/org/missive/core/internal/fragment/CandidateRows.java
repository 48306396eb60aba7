package org.missive.core.internal.fragment;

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
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rule.GaussianVariational;
import org.missive.core.internal.util.Workers;

/**
 * One response's share of {@link IncompleteRows}: a design with a row for each completion of each row of the data.
 *
 * @param candidates the completion that each row of the design stands for
 * @param noise the variance of a Gaussian response, which is conjugate; null for any other
 * @param parameters the parameters of a family that is not Gaussian
 */
public record CandidateRows(
        RowLikelihood.Rows rows, int[] candidates, @Nullable CovarianceNode noise, List<ScalarNode> parameters) {

    /**
     * What each row would say if its completion were certain. A Gaussian row's message is for unit noise.
     *
     * @param values for each probe of the family's parameters, the rows' mean log densities
     * @param slopes the mean log densities' derivatives in the predictor
     */
    record Scores(ParameterProbes probes, double[][] values, double[] slopes, double[] precisions, double[] shifts) {}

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
        Density[] densities = new Density[probes.count()];
        Arrays.setAll(
                densities,
                probe -> noise == null ? rows.family().apply(probes.values(probe)) : new GaussianResponse(1));
        double noisePrecision = noise == null ? 0 : state.get(noise).meanInverse(0, 0);
        int count = candidates.length;
        Scores scores = new Scores(
                probes, new double[densities.length][count], new double[count], new double[count], new double[count]);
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
        for (int probe = 0; probe < densities.length; probe++) {
            new GaussianVariational().apply(densities[probe], row);
            double share = scores.probes().weight(probe);
            scores.values()[probe][index] = row.value;
            scores.slopes()[index] += share * row.slope;
            scores.precisions()[index] += share * row.precision;
            scores.shifts()[index] += share * row.shift();
        }
    }

    private static void scoreGaussian(double noisePrecision, Row row, int index, Scores scores) {
        double residual = row.response - row.mean;
        scores.values()[0][index] = -0.5 * noisePrecision * row.weight * (residual * residual + row.variance);
        scores.slopes()[index] = noisePrecision * row.weight * residual;
        scores.precisions()[index] = row.weight;
        scores.shifts()[index] = row.weight * (row.response - row.offset);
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
        int probes = scores.values().length;
        Design.Sums sums = rows.design().sum(workers, probes + 3, () -> (tile, totals) -> {
            for (int r = 0, index = tile.firstRow(); r < tile.count(); r++, index++) {
                double probability = probabilities[candidates[index]];
                double precision = scores.precisions()[index];
                double shift = scores.shifts()[index];
                tile.send(
                        r, probability == 0 ? 0 : probability * precision, probability == 0 ? 0 : probability * shift);
                for (int probe = 0; probability > 0 && probe < probes; probe++) {
                    totals[probe] += probability * scores.values()[probe][index];
                }
                if (noise != null) {
                    totals[probes] -= 0.5 * probability * shift * shift / precision;
                    totals[probes + 1] += probability;
                    totals[probes + 2] += precision == 1 ? 0 : probability * Math.log(precision);
                }
            }
        });
        double[] totals = sums.totals();
        if (noise != null) {
            return new Site(
                    sums.form(totals[probes]), new double[0], Math.rint(totals[probes + 1]), totals[probes + 2]);
        }
        if (belief == null) {
            return new Site(sums.form(0), scores.probes().holding(), 0, 0);
        }
        double[] messages = scores.probes().messages(totals);
        double constant = -belief.expectation(sums.form(0)) - scores.probes().expectation(messages);
        for (int probe = 0; probe < probes; probe++) {
            constant += scores.probes().weight(probe) * totals[probe];
        }
        return new Site(sums.form(constant), messages, 0, 0);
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
                    (state, inbox) -> inbox.add(
                            site.apply(state).rows(),
                            -2
                                    * state.get(coefficients)
                                            .expectation(site.apply(state).sums()))));
        }
        for (ScalarNode parameter : parameters) {
            int at = 2 * parameters.indexOf(parameter);
            edges.add(new Edge<>(
                    parameter,
                    (state, inbox) -> inbox.addQuadratic(
                            site.apply(state).parameters()[at],
                            site.apply(state).parameters()[at + 1])));
        }
        return edges;
    }

    double expectedLogFactor(CoefficientNode coefficients, Site site, State state) {
        return noise != null
                ? GaussianLikelihood.expectedLog(
                        state.get(noise),
                        site.rows(),
                        site.logWeights(),
                        -2 * state.get(coefficients).expectation(site.sums()))
                : state.get(coefficients).expectation(site.sums())
                        + new ParameterProbes(parameters, state, false).expectation(site.parameters());
    }
}
