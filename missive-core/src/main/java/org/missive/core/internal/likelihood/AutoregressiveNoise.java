package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.SparseRows;
import org.missive.core.internal.util.Workers;

/**
 * {@link ModelledNoise} whose standardized errors eₜ = √wₜ (yₜ − ηₜ) exp(−ζₜ) are an {@link Autoregression}.
 *
 * <pre>log f = ½ Σ log wₜ − (n/2) log 2π − Σ ζₜ + log p(e | ρ),    E eₐeᵦ = √(wₐwᵦ) E[(yₐ − ηₐ)(yᵦ − ηᵦ)] E exp(−ζₐ − ζᵦ)</pre>
 *
 * The site has a quadratic in θ for each lagged sum, so that it serves every ρ. In it a pair of rows sends the
 * product of its residuals to η, and to ζₐ + ζᵦ a message whose slope and precision are both ½ E eₐeᵦ.
 */
public final class AutoregressiveNoise implements CostedRows, SiteFragment<AutoregressiveNoise.Sites> {
    private final CoefficientNode coefficients;
    private final Autoregression errors;
    private final NoisyRows rows;
    private final Workers workers;
    private final QuadraticForm normalizer;

    /** The stand-in for each lagged sum, and for all the terms that do not depend on ρ. */
    public record Sites(LaggedSums sums, QuadraticForm rest) {}

    AutoregressiveNoise(CoefficientNode coefficients, Autoregression errors, NoisyRows rows, Workers workers) {
        this.coefficients = coefficients;
        this.errors = errors;
        this.rows = rows;
        this.workers = workers;
        Design.Sums sums = rows.noise().sum(workers, 1, () -> (tile, totals) -> {
            for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                tile.send(r, 0, -1);
                totals[0] +=
                        0.5 * (Math.log(rows.responses().weight(row)) - Normal.LOG_TWO_PI) - rows.noiseOffsets()[row];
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
        double precision = Math.exp(-2 * ModelledNoise.START);
        QuadraticForm held = rows.noise()
                .sum(workers, 0, () -> (tile, totals) -> {
                    for (int r = 0; r < tile.count(); r++) {
                        tile.send(r, 2, 2 * (ModelledNoise.START - rows.noiseOffsets()[tile.firstRow() + r]));
                    }
                })
                .form(0);
        return new Sites(LaggedSums.of(errors, rows.mean(), rows.responses(), precision, workers), held);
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
        BlockMatrix precision = BlockMatrix.zero(rows.noise().pattern());
        double[] shift = new double[rows.noise().pattern().columns()];
        double[] factors = new double[lag.rows().length];
        double value = 0;
        for (int pair = 0; pair < factors.length; pair++) {
            int one = lag.rows()[pair];
            int other = lag.others()[pair];
            SparseVector levels = SparseRows.sum(rows.noise(), one, other);
            double level = levels.dot(belief.localMean());
            factors[pair] = Math.exp(0.5 * SparseRows.form(covariance, levels, levels)
                    - level
                    - rows.noiseOffsets()[one]
                    - rows.noiseOffsets()[other]);
            double half = 0.5 * factors[pair] * residualProduct(one, other, belief);
            SparseRows.addOuter(precision, half, levels, levels);
            levels.addTo(shift, 0, half * (1 + level));
            value -= half;
        }
        QuadraticForm both = lag.products(rows.mean(), rows.responses(), pair -> factors[pair])
                .combine(1, 1, new QuadraticForm(precision, shift, 0));
        return belief.withExpectation(both, value);
    }

    private double residualProduct(int one, int other, Gaussian belief) {
        SparseVector left = SparseRows.row(rows.mean(), one);
        SparseVector right = SparseRows.row(rows.mean(), other);
        double leftResidual = rows.target(one) - left.dot(belief.localMean());
        double rightResidual = rows.target(other) - right.dot(belief.localMean());
        return Math.sqrt(rows.responses().weight(one) * rows.responses().weight(other))
                * (leftResidual * rightResidual
                        + SparseRows.form(belief.factor().localInverse(), left, right));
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
        return rows.sensitivity(coefficients);
    }

    @Override
    public double cost() {
        return 4 * errors.lags().size() * (rows.mean().cost() + 2 * rows.noise().cost());
    }
}
