package org.missive.core.internal.fragment;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

/**
 * Gaussian rows whose noise level has a predictor of its own: yᵢ ~ N(ηᵢ, exp(2ζᵢ)/wᵢ), with ηᵢ = cᵢᵀθ and ζᵢ = dᵢᵀθ.
 *
 * <pre>E log f = Σ [½ log wᵢ − ½ log 2π − E ζᵢ − ½ rᵢψᵢ],    rᵢ = wᵢ E(yᵢ − ηᵢ)²,    ψᵢ = E exp(−2ζᵢ)</pre>
 *
 * The message to ηᵢ has precision wᵢψᵢ about yᵢ; that to ζᵢ has slope rᵢψᵢ − 1 and precision 2rᵢψᵢ. This is the update
 * of Menictas and Wand (2015), "Variational inference for heteroscedastic semiparametric regression", with the factor
 * ½ that theirs lacks.
 */
public final class ModelledNoise implements SiteFragment<QuadraticForm> {
    /** Where a standardized response's noise level starts. */
    private static final double START = Math.log(0.7);

    private final CoefficientNode coefficients;
    private final Design mean;
    private final Responses responses;
    private final Design noise;
    private final double[] noiseOffsets;
    private final Workers workers;

    /** Takes two designs with the same rows and pattern. */
    public ModelledNoise(
            CoefficientNode coefficients,
            Design mean,
            Responses responses,
            Design noise,
            double[] noiseOffsets,
            Workers workers) {
        this.coefficients = coefficients;
        this.mean = mean;
        this.responses = responses;
        this.noise = noise;
        this.noiseOffsets = noiseOffsets;
        this.workers = workers;
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(coefficients, (state, inbox) -> inbox.add(1, state.get(this))));
    }

    @Override
    public double expectedLogFactor(State state) {
        return state.get(coefficients).expectation(state.get(this));
    }

    @Override
    public QuadraticForm initial() {
        Design.Sums toNoise = noise.sum(workers, 0, () -> (tile, totals) -> {
            for (int r = 0; r < tile.count(); r++) {
                tile.send(r, 2, 2 * (START - noiseOffsets[tile.firstRow() + r]));
            }
        });
        return toMean(Vectors.filled(mean.rows(), Math.exp(-2 * START))).combine(1, 1, toNoise.form(0));
    }

    @Override
    public QuadraticForm refresh(State state) {
        Gaussian belief = state.get(coefficients);
        BlockMatrix covariance = belief.factor().localInverse();
        double[] squares = new double[mean.rows()];
        mean.scan(workers, 0, () -> (tile, totals) -> {
            tile.predict(belief.localMean(), covariance);
            for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                double residual = responses.values()[row] - responses.offset(row) - tile.mean(r);
                squares[row] = responses.weight(row) * (residual * residual + tile.variance(r));
            }
        });
        double[] precisions = new double[mean.rows()];
        Design.Sums toNoise = noise.sum(workers, 1, () -> (tile, totals) -> {
            tile.predict(belief.localMean(), covariance);
            for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                double logSd = tile.mean(r) + noiseOffsets[row];
                precisions[row] = Math.exp(2 * (tile.variance(r) - logSd));
                double surprise = squares[row] * precisions[row];
                tile.send(r, 2 * surprise, surprise - 1 + 2 * surprise * tile.mean(r));
                totals[0] += 0.5 * (Math.log(responses.weight(row)) - Normal.LOG_TWO_PI - surprise) - logSd;
            }
        });
        QuadraticForm both = toMean(precisions).combine(1, 1, toNoise.form(0));
        return new QuadraticForm(both.precision(), both.shift(), toNoise.totals()[0] - belief.expectation(both));
    }

    private QuadraticForm toMean(double[] precisions) {
        return mean.sum(workers, 0, () -> (tile, totals) -> {
                    for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                        double precision = responses.weight(row) * precisions[row];
                        tile.send(r, precision, precision * (responses.values()[row] - responses.offset(row)));
                    }
                })
                .form(0);
    }

    @Override
    public QuadraticForm between(QuadraticForm from, QuadraticForm to, double share) {
        return from.combine(1 - share, share, to);
    }

    @Override
    public boolean bounded() {
        return true;
    }

    /** The noise level is known about as well as there are rows for each coefficient. */
    @Override
    public double sensitivity(State state) {
        return 10.0 * coefficients.size() / mean.rows();
    }

    /** Rough nanoseconds for a refresh. */
    public double cost() {
        return 1.5 * mean.cost() + noise.cost() + 60.0 * mean.rows();
    }
}
