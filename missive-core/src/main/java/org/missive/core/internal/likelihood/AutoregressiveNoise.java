package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.density.GaussianLocationScale;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.SparseRows;
import org.missive.core.internal.util.Workers;

/**
 * Rows of a {@link GaussianLocationScale} whose standardized errors eₜ = (yₜ − ηₜ) exp(−ζₜ) are an {@link Autoregression}.
 *
 * <pre>log f = −(n/2) log 2π − Σ ζₜ + log p(e | ρ),    E eₐeᵦ = E[(yₐ − ηₐ)(yᵦ − ηᵦ)] E exp(−ζₐ − ζᵦ)</pre>
 *
 * The site has a quadratic in θ for each lagged sum, so that it serves every ρ. In it a pair of rows sends the
 * product of its residuals to η, and to ζₐ + ζᵦ a message whose slope and precision are both ½ E eₐeᵦ.
 */
public final class AutoregressiveNoise implements LikelihoodFragment, SiteFragment<AutoregressiveNoise.Sites> {
    public static final Traits TRAITS = Traits.of("ar() with a formula for sigma")
            .limitedBy(AutoregressiveLikelihood.TRAITS)
            .limitedBy(JointLikelihood.TRAITS)
            .without(
                    "the errors of ar() with a formula for sigma are held only as averages under one Gaussian",
                    Capability.EXACT_DENSITY,
                    Capability.MIXTURE_BOUND);

    /** The site's sensitivity for each coefficient per row: a spread is learned from far fewer rows than a mean. */
    private static final double SENSITIVITY_PER_COEFFICIENT = 10;

    private final CoefficientNode coefficients;
    private final Autoregression errors;
    private final Design mean;
    private final Design logSd;
    private final Responses responses;
    private final double[] logSdOffsets;
    private final Workers workers;
    private final QuadraticForm normalizer;

    /** The stand-in for each lagged sum, and for all the terms that do not depend on ρ. */
    public record Sites(LaggedSums sums, QuadraticForm rest) {}

    /** The rows have no weights: a precision weight belongs in the offset of the log standard deviation. */
    public AutoregressiveNoise(CoefficientNode coefficients, Autoregression errors, JointRows rows, Workers workers) {
        this.coefficients = coefficients;
        this.errors = errors;
        mean = rows.design().only(0);
        logSd = rows.design().only(1);
        responses = rows.responses();
        logSdOffsets = rows.laterOffsets().get(0);
        this.workers = workers;
        Design.Sums sums = logSd.sum(workers, 1, () -> (tile, totals) -> {
            for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                tile.send(r, 0, -1);
                totals[0] -= 0.5 * Normal.LOG_TWO_PI + logSdOffsets[row];
            }
        });
        normalizer = sums.form(sums.totals()[0]);
    }

    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>(errors.edges(this::means));
        edges.add(new Edge<>(coefficients, (state, inbox) -> {
            state.get(this).sums().send(errors.weights(state), 1, inbox);
            inbox.add(1, state.get(this).rest());
        }));
        return edges;
    }

    @Override
    public double expectedLogFactor(State state) {
        return state.get(coefficients).expectation(state.get(this).rest()) + errors.expectedLog(state, means(state));
    }

    private double[] means(State state) {
        return state.get(this).sums().means(state.get(coefficients), 1);
    }

    /** The noise is held at its starting level. */
    @Override
    public Sites initial() {
        double precision = Math.exp(-2 * GaussianLocationScale.STARTING_LOG_SD);
        QuadraticForm held = logSd.sum(workers, 0, () -> (tile, totals) -> {
                    for (int r = 0; r < tile.count(); r++) {
                        tile.send(
                                r, 2, 2 * (GaussianLocationScale.STARTING_LOG_SD - logSdOffsets[tile.firstRow() + r]));
                    }
                })
                .form(0);
        return new Sites(LaggedSums.of(errors, mean, responses, precision, workers), held);
    }

    @Override
    public Sites refresh(State state) {
        Gaussian belief = state.get(coefficients);
        return new Sites(
                new LaggedSums(workers.map(
                        errors.lags().size(), k -> standIn(errors.lags().get(k), belief))),
                normalizer);
    }

    private QuadraticForm standIn(Autoregression.Lagged lag, Gaussian belief) {
        BlockMatrix covariance = belief.factor().localInverse();
        BlockMatrix precision = BlockMatrix.zero(logSd.pattern());
        double[] shift = new double[logSd.pattern().columns()];
        double[] factors = new double[lag.rows().length];
        double value = 0;
        for (int pair = 0; pair < factors.length; pair++) {
            int one = lag.rows()[pair];
            int other = lag.others()[pair];
            SparseVector levels = SparseRows.sum(logSd, one, other);
            double level = levels.dot(belief.localMean());
            factors[pair] = Math.exp(0.5 * SparseRows.form(covariance, levels, levels)
                    - level
                    - logSdOffsets[one]
                    - logSdOffsets[other]);
            double half = 0.5 * factors[pair] * residualProduct(one, other, belief);
            SparseRows.addOuter(precision, half, levels, levels);
            levels.addTo(shift, 0, half * (1 + level));
            value -= half;
        }
        QuadraticForm both = lag.products(mean, responses, pair -> factors[pair])
                .combine(1, 1, new QuadraticForm(precision, shift, 0));
        return belief.withExpectation(both, value);
    }

    private double residualProduct(int one, int other, Gaussian belief) {
        SparseVector left = SparseRows.row(mean, one);
        SparseVector right = SparseRows.row(mean, other);
        double leftResidual = responses.values()[one] - responses.offset(one) - left.dot(belief.localMean());
        double rightResidual = responses.values()[other] - responses.offset(other) - right.dot(belief.localMean());
        return leftResidual * rightResidual + SparseRows.form(belief.factor().localInverse(), left, right);
    }

    @Override
    public Sites between(Sites from, Sites to, double share) {
        return new Sites(from.sums().between(to.sums(), share), from.rest().combine(1 - share, share, to.rest()));
    }

    @Override
    public boolean bounded() {
        return true;
    }

    @Override
    public double sensitivity(State state) {
        return SENSITIVITY_PER_COEFFICIENT * coefficients.size() / mean.rows();
    }

    @Override
    public CoefficientNode coefficients() {
        return coefficients;
    }

    @Override
    public List<String> description(State state) {
        return List.of(JointLikelihood.DESCRIPTION);
    }

    @Override
    public CostBudget budget(State solved, CostBudget rest) {
        return LaggedSums.budget(rest, coefficients)
                .plusPass(4 * errors.lags().size() * (mean.cost() + 2 * logSd.cost()));
    }
}
