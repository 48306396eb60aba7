package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.GaussianResponse;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Tile;
import org.missive.core.internal.rule.ExpectationPropagation;
import org.missive.core.internal.rule.RowRule;
import org.missive.core.internal.util.Workers;

/**
 * Rows whose design is known only by its mean and a {@link LatentSpread}, as the scores of a noisy curve are. Each row's
 * scores are integrated out, so its predictor is ηᵢ + δᵢ with δᵢ ~ N(0, vᵢ) and vᵢ = E gᵀSᵢg:
 *
 * <pre>log f = Σ log ∫ p(yᵢ | ηᵢ + δ) N(δ; 0, vᵢ) dδ</pre>
 *
 * A rule gives ηᵢ + δᵢ a message of precision τ and shift ν, which reaches ηᵢ multiplied by h = 1/(1 + τvᵢ). Through vᵢ the
 * row also sends g the precision (hτ − h² E(ν − τηᵢ)²) Sᵢ. Goldsmith, Wand and Crainiceanu (2011), "Functional regression
 * via variational Bayes", make the scores independent of g instead, which narrows its bands.
 */
public final class LatentScores implements LikelihoodFragment, SiteFragment<LatentScores.Sites> {
    public static final Traits TRAITS = Traits.of("latent scores in lf()")
            .without(
                    "latent scores are integrated out inside a variational bound, under a belief about the whole curve that later rows would change; write scores=\"fixed\" in lf()",
                    Capability.MOMENT_MATCHING,
                    Capability.RESTRICTED_LIKELIHOOD,
                    Capability.LIKELIHOOD,
                    Capability.PREDICTION_CRITERION,
                    Capability.CONDITIONAL_DRAWS,
                    Capability.MIXTURE_BOUND,
                    Capability.INDEPENDENT_TERMS,
                    Capability.ADDITIVE,
                    Capability.EXACT_DENSITY);

    /** The most by which a row's negative precision may grow on its way through δ. */
    private static final double MOST_GAIN = 4;

    private final CoefficientNode coefficients;
    private final Family family;
    private final RowLikelihood.Rows rows;
    private final List<Spreads> terms;
    private final Workers workers;

    /**
     * How the rows are scored.
     *
     * @param noise the variance of a Gaussian response, whose messages are exact; null for any other
     * @param parameters those of any other family
     */
    public record Family(@Nullable CovarianceNode noise, List<ScalarNode> parameters, RowRule rule) {}

    /** The distinct spreads of one term, and which of them each row has. */
    public record Spreads(List<LatentSpread> distinct, int[] kinds) {}

    /**
     * The stand-in for the rows.
     *
     * @param rows it has each row's message to η + δ
     * @param count with the scatter, the message to a Gaussian response's variance
     */
    public record Sites(RowSites rows, double count, double scatter) {}

    public LatentScores(
            CoefficientNode coefficients,
            Family family,
            RowLikelihood.Rows rows,
            List<Spreads> terms,
            Workers workers) {
        this.coefficients = coefficients;
        this.family = family;
        this.rows = rows;
        this.terms = List.copyOf(terms);
        this.workers = workers;
    }

    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>(ParameterProbes.edges(
                family.parameters(), state -> state.get(this).rows().parameters()));
        edges.add(new Edge<>(
                coefficients,
                (state, inbox) -> inbox.add(1, state.get(this).rows().sums())));
        if (family.noise() != null) {
            edges.add(new Edge<>(
                    family.noise(),
                    (state, inbox) ->
                            inbox.add(state.get(this).count(), state.get(this).scatter())));
        }
        return edges;
    }

    @Override
    public double expectedLogFactor(State state) {
        Sites sites = state.get(this);
        double toNoise = family.noise() == null
                ? 0
                : GaussianLikelihood.expectedLog(state.get(family.noise()), sites.count(), 0, sites.scatter());
        return toNoise + sites.rows().expectedLog(coefficients, family.parameters(), state);
    }

    /** The sites with which rows start when their scores are known, and with a Gaussian response's variance held. */
    @Override
    public Sites initial() {
        double variance = noiseVariance(new State());
        RowLikelihood.Rows known = family.noise() == null
                ? rows
                : new RowLikelihood.Rows(
                        rows.design(), rows.responses(), none -> new GaussianResponse(Math.sqrt(variance)));
        RowSites first = new RowLikelihood(
                        coefficients, family.parameters(), known, new ExpectationPropagation(), workers)
                .initial();
        return new Sites(first, rows.design().rows(), rows.design().rows() * variance);
    }

    @Override
    public Sites refresh(State state) {
        return refresh(state, ParameterProbes.Placing.AROUND_MEANS);
    }

    @Override
    public Sites refreshHeld(State state) {
        return refresh(state, ParameterProbes.Placing.AT_MEANS);
    }

    private Sites refresh(State state, ParameterProbes.Placing placing) {
        Pass pass = new Pass(state, placing);
        int probes = pass.probes.count();
        Design.Sums sums = rows.design().sum(workers, probes + 2, () -> pass::visit);
        for (Spreads term : terms) {
            double[] varianceWeights = new double[term.distinct().size()];
            for (int row = 0; row < pass.varianceWeights.length; row++) {
                varianceWeights[term.kinds()[row]] += pass.varianceWeights[row];
            }
            for (int kind = 0; kind < varianceWeights.length; kind++) {
                term.distinct().get(kind).addTo(sums.precision(), varianceWeights[kind]);
            }
        }
        double[] objectives = Arrays.copyOf(sums.totals(), probes);
        double count = sums.totals()[probes];
        double scatter = sums.totals()[probes + 1];
        double[] messages = pass.probes.messages(objectives);
        // What the message to the noise variance says of the objective is taken out of the rest.
        double rest = pass.probes.remainder(objectives, messages)
                + 0.5 * (count * (Normal.LOG_TWO_PI + Math.log(pass.noise)) + scatter / pass.noise);
        return new Sites(
                new RowSites(pass.belief.withExpectation(sums.form(0), rest), messages, pass.own, 1), count, scatter);
    }

    @Override
    public double[] leaveOneOut(State state) {
        Pass pass = new Pass(state, ParameterProbes.Placing.AT_MEANS);
        double[] scores = new double[rows.design().rows()];
        rows.design().scan(workers, 0, () -> (tile, totals) -> {
            tile.predict(pass.belief.localMean(), pass.belief.factor().localInverse());
            Row row = new Row();
            for (int r = 0, index = tile.firstRow(); r < tile.count(); r++, index++) {
                pass.load(tile, r, row);
                scores[index] = new ExpectationPropagation().leaveOneOut(pass.density(0, row), row);
            }
        });
        return scores;
    }

    private double noiseVariance(State state) {
        return family.noise() == null ? 1 : 1 / state.get(family.noise()).meanInverse(0, 0);
    }

    @Override
    public Sites between(Sites from, Sites to, double share) {
        return new Sites(
                from.rows().between(to.rows(), share),
                (1 - share) * from.count() + share * to.count(),
                (1 - share) * from.scatter() + share * to.scatter());
    }

    @Override
    public boolean bounded() {
        return family.noise() != null || family.rule().bounded();
    }

    /** Whether the rows need a rule. */
    private boolean isRuled() {
        return family.noise() == null;
    }

    @Override
    public CostBudget budget(State solved, CostBudget rest) {
        return rest.plusPass(cost());
    }

    @Override
    public CoefficientNode coefficients() {
        return coefficients;
    }

    @Override
    public List<String> description(State state) {
        return isRuled() ? List.of(family.rule().name() + " rows", "latent scores") : List.of("latent scores");
    }

    private double cost() {
        double entries = terms.stream()
                .mapToDouble(term ->
                        (double) term.distinct().size() * term.distinct().get(0).covariance().length)
                .sum();
        return rows.design().cost() + (isRuled() ? 400.0 : 60.0) * rows.design().rows() + 6 * entries;
    }

    /** One visit to the rows. Its totals are the objective at each probe, then the message to the noise variance. */
    private final class Pass {
        private final Gaussian belief;
        private final ParameterProbes probes;
        private final Density[] densities;
        private final double noise;
        private final double[] old;
        private final double[] own;
        private final double[] variances = new double[rows.design().rows()];
        private final double[] varianceWeights = new double[variances.length];

        Pass(State state, ParameterProbes.Placing placing) {
            belief = state.get(coefficients);
            probes = new ParameterProbes(family.parameters(), state, placing);
            densities = new Density[isRuled() ? probes.count() : 0];
            Arrays.setAll(densities, probe -> rows.family().apply(probes.values(probe)));
            noise = noiseVariance(state);
            old = state.get(LatentScores.this).rows().rows();
            own = new double[old.length];
            for (Spreads term : terms) {
                double[] each = term.distinct().stream()
                        .mapToDouble(spread -> spread.mean(belief))
                        .toArray();
                Arrays.setAll(variances, row -> variances[row] + each[term.kinds()[row]]);
            }
        }

        void visit(Tile tile, double[] totals) {
            tile.predict(belief.localMean(), belief.factor().localInverse());
            Row row = new Row();
            for (int r = 0, index = tile.firstRow(); r < tile.count(); r++, index++) {
                double divergence = load(tile, r, row);
                if (isRuled()) {
                    applyRule(row, index, divergence, totals);
                } else {
                    applyGaussian(row, index, divergence, totals);
                }
                double kept = kept(own[2 * index], index);
                double precision = kept * own[2 * index];
                double slope = kept * own[2 * index + 1] - precision * tile.mean(r);
                tile.send(r, precision, kept * own[2 * index + 1]);
                varianceWeights[index] = precision - slope * slope - precision * precision * tile.variance(r);
            }
        }

        /** Gives the row the moments of η + δ and its last message, and returns the divergence of δ's belief from its prior. */
        double load(Tile tile, int r, Row row) {
            int index = tile.firstRow() + r;
            rows.responses().load(index, row);
            double precision = isRuled() ? old[2 * index] : row.weight / noise;
            double shift = isRuled() ? old[2 * index + 1] : precision * (row.response - row.offset);
            double kept = kept(precision, index);
            double slope = shift - precision * tile.mean(r);
            double spread = kept * variances[index];
            row.mean = tile.mean(r) + spread * slope + row.offset;
            row.variance = kept * kept * tile.variance(r) + spread;
            row.sitePrecision = precision;
            row.siteSlope = shift - precision * (row.mean - row.offset);
            return 0.5
                    * (kept
                            - 1
                            - Math.log(kept)
                            + kept * spread * (slope * slope + precision * precision * tile.variance(r)));
        }

        /** A Gaussian row's weight goes into its density, since it is an inverse variance and not a frequency. */
        Density density(int probe, Row row) {
            if (isRuled()) {
                return densities[probe];
            }
            Density own = new GaussianResponse(Math.sqrt(noise / row.weight));
            row.weight = 1;
            return own;
        }

        private void applyRule(Row row, int index, double divergence, double[] totals) {
            for (int probe = 0; probe < densities.length; probe++) {
                family.rule().apply(densities[probe], row);
                totals[probe] += row.value - divergence;
                own[2 * index] += probes.weight(probe) * row.precision;
                own[2 * index + 1] += probes.weight(probe) * row.shift();
            }
        }

        /** The count is the share of the row's variance that is noise; the scatter then gives the true gradient. */
        private void applyGaussian(Row row, int index, double divergence, double[] totals) {
            double precision = row.sitePrecision;
            double kept = kept(precision, index);
            double surprise = precision * (Math.pow(row.response - row.mean, 2) + row.variance);
            own[2 * index] = precision;
            own[2 * index + 1] = precision * (row.response - row.offset);
            totals[0] += 0.5 * (Math.log(precision) - Normal.LOG_TWO_PI - surprise) - divergence;
            totals[1] += kept;
            totals[2] += noise * (surprise - 1 + kept);
        }

        private double kept(double precision, int index) {
            return 1 / Math.max(1 + precision * variances[index], 1 / MOST_GAIN);
        }
    }
}
