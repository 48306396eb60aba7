package org.missive.core.internal.likelihood;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Workers;

/**
 * Gaussian rows whose noise level has a predictor of its own: yᵢ ~ N(ηᵢ, exp(2ζᵢ)/wᵢ), with ηᵢ = cᵢᵀθ and ζᵢ = dᵢᵀθ.
 *
 * <pre>E log f = Σ [½ log wᵢ − ½ log 2π − E ζᵢ − ½ rᵢψᵢ],    rᵢ = wᵢ E(yᵢ − ηᵢ)²,    ψᵢ = E exp(−2ζᵢ)</pre>
 *
 * The message to ηᵢ has precision wᵢψᵢ about yᵢ; that to ζᵢ has slope rᵢψᵢ − 1 and precision 2rᵢψᵢ. This is the update of
 * Menictas and Wand (2015), "Variational inference for heteroscedastic semiparametric regression", with the factor ½
 * that theirs lacks.
 */
public final class ModelledNoise implements CostedRows, SiteFragment<QuadraticForm> {

    /** Where a standardized response's noise level starts. */
    static final double START = Math.log(0.7);

    private static final int NODES = 12;

    private final CoefficientNode coefficients;
    private final NoisyRows rows;
    private final Workers workers;

    /** Each row's mean log density, and its messages to η and to ζ. */
    record Scores(double[] values, List<RowMessages> messages) {}

    /** The mean and the variance of each row's predictor, without its offset. */
    private record Predictors(double[] means, double[] variances) {}

    public ModelledNoise(CoefficientNode coefficients, NoisyRows rows, Workers workers) {
        this.coefficients = coefficients;
        this.rows = rows;
        this.workers = workers;
    }

    /** These rows with errors that are an autoregression. */
    public AutoregressiveNoise with(Autoregression errors) {
        return new AutoregressiveNoise(coefficients, errors, rows, workers);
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
        return RowMessages.sum(score(null).messages(), row -> 1, workers);
    }

    @Override
    public QuadraticForm refresh(State state) {
        Gaussian belief = state.get(coefficients);
        Scores scores = score(belief);
        return belief.withExpectation(
                RowMessages.sum(scores.messages(), row -> 1, workers), Vectors.sum(scores.values()));
    }

    /** Scores the rows under a belief or, without one, at the starting level. */
    Scores score(@Nullable Gaussian belief) {
        RowMessages toMean = RowMessages.blank(rows.mean());
        RowMessages toNoise = RowMessages.blank(rows.noise());
        double[] values = new double[rows.count()];
        Predictors fitted = belief == null ? null : predict(rows.mean(), belief);
        rows.noise().scan(workers, 0, () -> (tile, totals) -> {
            if (belief != null) {
                tile.predict(belief.localMean(), belief.factor().localInverse());
            }
            for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                double logSd = fitted == null ? START : tile.mean(r) + rows.noiseOffsets()[row];
                double precision = rows.responses().weight(row) * Math.exp(2 * (tile.variance(r) - logSd));
                double residual = fitted == null ? 0 : rows.target(row) - fitted.means()[row];
                double surprise = fitted == null ? 1 : precision * (residual * residual + fitted.variances()[row]);
                toMean.set(row, precision * residual, precision, precision * rows.target(row));
                toNoise.set(
                        row,
                        surprise - 1,
                        2 * surprise,
                        surprise - 1 + 2 * surprise * (logSd - rows.noiseOffsets()[row]));
                values[row] = 0.5 * (Math.log(rows.responses().weight(row)) - Normal.LOG_TWO_PI - surprise) - logSd;
            }
        });
        return new Scores(values, List.of(toMean, toNoise));
    }

    /** Each row's log density given the other rows: its two messages are taken out, and ζ is integrated by quadrature. */
    public double[] leaveOneOut(State state) {
        Gaussian belief = state.get(coefficients);
        List<RowMessages> sent = score(belief).messages();
        Predictors fitted = without(predict(rows.mean(), belief), sent.get(0));
        Predictors levels = without(predict(rows.noise(), belief), sent.get(1));
        GaussHermite rule = GaussHermite.of(NODES);
        double[] scores = new double[rows.count()];
        double[] terms = new double[NODES];
        for (int row = 0; row < scores.length; row++) {
            for (int k = 0; k < NODES; k++) {
                double logSd = levels.means()[row]
                        + rows.noiseOffsets()[row]
                        + Math.sqrt(levels.variances()[row]) * rule.nodes()[k];
                double sd = Math.sqrt(fitted.variances()[row]
                        + Math.exp(2 * logSd) / rows.responses().weight(row));
                terms[k] = Math.log(rule.weights()[k] / sd)
                        + Normal.logDensity((rows.target(row) - fitted.means()[row]) / sd);
            }
            scores[row] = Logistic.logSumExp(terms);
        }
        return scores;
    }

    private static Predictors without(Predictors predictors, RowMessages sent) {
        double[] variances = new double[sent.slopes().length];
        double[] means = new double[variances.length];
        for (int row = 0; row < means.length; row++) {
            double variance = predictors.variances()[row];
            variances[row] = variance / Math.max(1 - sent.precisions()[row] * variance, 1e-3);
            means[row] = predictors.means()[row] - variances[row] * sent.slopes()[row];
        }
        return new Predictors(means, variances);
    }

    private Predictors predict(Design design, Gaussian belief) {
        Predictors predictors = new Predictors(new double[design.rows()], new double[design.rows()]);
        design.scan(workers, 0, () -> (tile, totals) -> {
            tile.predict(belief.localMean(), belief.factor().localInverse());
            for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                predictors.means()[row] = tile.mean(r);
                predictors.variances()[row] = tile.variance(r);
            }
        });
        return predictors;
    }

    @Override
    public QuadraticForm between(QuadraticForm from, QuadraticForm to, double share) {
        return from.combine(1 - share, share, to);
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
        return 1.5 * (rows.mean().cost() + rows.noise().cost()) + 60.0 * rows.count();
    }
}
