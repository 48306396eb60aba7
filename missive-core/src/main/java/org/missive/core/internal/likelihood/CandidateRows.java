package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.density.JointRow;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rule.JointVariational;
import org.missive.core.internal.util.Workers;

/**
 * One response's share of {@link IncompleteRows}: a design with a row for each completion of each row of the data.
 *
 * @param candidates the completion that each row of the design stands for
 * @param noise the variance of a Gaussian response with one noise level, which is conjugate; null for any other
 *
 * @param parameters the parameters of a family that is not Gaussian
 */
public record CandidateRows(
        JointRows rows, int[] candidates, @Nullable CovarianceNode noise, List<ScalarNode> parameters) {

    /**
     * What each row would say if its completion were certain. A conjugate row's message is for unit noise.
     *
     * @param values for each probe of the family's parameters, the rows' mean log densities
     */
    record Scores(ParameterProbes probes, double[][] values, RowMessages messages) {}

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
    Scores score(@Nullable Gaussian belief, ParameterProbes probes, State state, Workers workers) {
        JointDensity[] densities = noise != null
                ? new JointDensity[0]
                : Arrays.stream(probes.values()).map(rows.family()).toArray(JointDensity[]::new);
        double noisePrecision = noise == null ? 0 : state.get(noise).meanInverse(0, 0);
        Scores scores =
                new Scores(probes, new double[probes.count()][candidates.length], new RowMessages(rows.design()));
        rows.design().scan(workers, 0, () -> (tile, totals) -> {
            if (belief != null) {
                tile.predict(belief.localMean(), belief.factor().localInverse());
            }
            JointVariational rule = rows.rule();
            JointRow row = new JointRow(rows.predictors());
            for (int r = 0, index = tile.firstRow(); r < tile.count(); r++, index++) {
                rows.load(tile, r, row);
                if (noise != null) {
                    scoreGaussian(noisePrecision, row, index, scores);
                }
                for (int probe = 0; probe < densities.length; probe++) {
                    if (belief == null) {
                        rule.start(densities[probe], row);
                    } else {
                        rule.apply(densities[probe], row);
                    }
                    scores.values()[probe][index] = row.value;
                    scores.messages().add(index, probes.weight(probe), row);
                }
            }
        });
        return scores;
    }

    private static void scoreGaussian(double noisePrecision, JointRow row, int index, Scores scores) {
        Row data = row.data;
        double residual = data.response - row.means[0];
        scores.values()[0][index] = -0.5 * noisePrecision * data.weight * (residual * residual + row.covariance[0]);
        scores.messages()
                .set(
                        index,
                        noisePrecision * data.weight * residual,
                        data.weight,
                        data.weight * (data.response - data.offset));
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
        QuadraticForm sums = scores.messages().sum(index -> probabilities[candidates[index]], workers);
        if (noise != null) {
            return conjugate(sums, probabilities);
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

    private Site conjugate(QuadraticForm sums, double[] probabilities) {
        double constant = 0;
        double count = 0;
        double logWeights = 0;
        for (int index = 0; index < candidates.length; index++) {
            double probability = probabilities[candidates[index]];
            double weight = rows.responses().weight(index);
            double target = rows.responses().values()[index] - rows.responses().offset(index);
            constant -= 0.5 * probability * weight * target * target;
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
                        + new ParameterProbes(parameters, state, ParameterProbes.Placing.AT_MEANS)
                                .expectation(site.parameters());
    }

    private static double squares(CoefficientNode coefficients, Site site, State state) {
        return -2 * state.get(coefficients).expectation(site.sums());
    }

    /** Rough nanoseconds to score and sum the rows. */
    double cost() {
        return noise == null
                ? rows.cost(parameters.size())
                : 1.5 * rows.design().cost() + 20.0 * candidates.length;
    }
}
