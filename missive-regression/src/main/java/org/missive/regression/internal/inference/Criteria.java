package org.missive.regression.internal.inference;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.GaussianResponse;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.RowSums;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Method;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.ResponseRows;

/**
 * A criterion of prediction, from the deviance D and the degrees of freedom df of a solved state. For a Gaussian response
 * D is the residual sum of squares, and AIC has n log(D/n) where the others have D.
 *
 * <pre>
 * gcv = n D/(n − df)²            cv = the mean leave-one-out deviance
 * aic = −2 log likelihood + 2 df    aicc = −2 log likelihood + 2 df n/(n − df − 1)
 * cp = (D + 2 df σ²)/n
 * </pre>
 *
 * In aic and aicc, df counts the family's parameters too.
 */
final class Criteria {
    private static final double LEAST_CAVITY_SHARE = 1e-9; // for a row that alone decides its predictor

    private final Method criterion;
    private final CompiledModel compiled;
    private final ResponseRows data;
    private final Workers workers;

    /** The sums of a conjugate response; null for any other. */
    private final @Nullable RowSums squares;

    private final boolean gaussian;
    private final Density density;
    private final double rows;
    private final double noise;

    /** Twice the log likelihood when each row has its own best predictor, without and with its constant. */
    private final double[] saturated = new double[2];

    /** The totals over the rows, in standardized units. */
    record Sums(double deviance, double degrees, double heldOutDeviance) {}

    /** Takes the family's parameters from a state. */
    Criteria(Method criterion, CompiledModel compiled, FitSettings settings, State state) {
        this.criterion = criterion;
        this.compiled = compiled;
        workers = settings.workers();
        data = Objects.requireNonNull(compiled.plainRows());
        gaussian = data.response().isConjugate();
        squares = gaussian ? compiled.likelihoods().get(0).sums(state) : null;
        double[] family = compiled.familyValues(state);
        noise = gaussian ? family[0] * family[0] : 1;
        density = gaussian
                ? new GaussianResponse(1)
                : data.response().likelihood().density(family);
        Responses responses = data.responses();
        rows = data.weight();
        Row row = new Row();
        for (int i = 0; i < responses.values().length && !gaussian; i++) {
            responses.load(i, row);
            double predictor = density.start(row);
            density.evaluate(row, predictor);
            for (int step = 0; step < 50 && row.slope * row.slope > 1e-12 * row.precision; step++) {
                predictor += Math.max(-1, Math.min(row.slope / row.precision, 1));
                density.evaluate(row, predictor);
            }
            saturated[0] += 2 * row.weight * row.value;
            saturated[1] += 2 * row.weight * (row.value + density.constant(row));
        }
    }

    double rows() {
        return rows;
    }

    /** The criterion on the scale of a log likelihood, where higher is better. */
    double score(State state) {
        double value = value(sums(state));
        return isInformation() ? -0.5 * value : -0.5 * rows * Math.log(value);
    }

    /** The criterion in the data's units, and the degrees of freedom. */
    Map<String, Double> figures(Sums sums) {
        double scale = gaussian ? data.response().columns().scale() : 1;
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put(
                Spelling.of(criterion),
                isInformation() ? value(sums) - 2 * compiled.source().logJacobian() : scale * scale * value(sums));
        figures.put("df", sums.degrees());
        return figures;
    }

    Sums sums(State state) {
        Gaussian belief = state.get(compiled.nodes().coefficients());
        BlockMatrix covariance = belief.factor().localInverse();
        if (squares != null && criterion != Method.CV) {
            return new Sums(
                    Math.max(
                            -2 * squares.form().at(belief.localMean()),
                            -GaussianLikelihood.RESOLUTION * squares.form().constant()),
                    squares.form().precision().traceOfProduct(covariance) / noise,
                    0);
        }
        double[] sums = data.design(compiled.source().pattern()).scan(workers, 3, () -> (tile, totals) -> {
            tile.predict(belief.localMean(), covariance);
            Row row = new Row();
            for (int r = 0; r < tile.count(); r++) {
                data.responses().load(tile.firstRow() + r, row);
                double predictor = tile.mean(r) + row.offset;
                density.evaluate(row, predictor);
                totals[0] -= 2 * row.weight * row.value;
                totals[1] += row.weight * row.precision * tile.variance(r) / noise;
                // One Newton step without the row, or without one of its repeats. For a Gaussian row it is exact.
                double reach = tile.variance(r) * (gaussian ? row.weight / noise : Math.min(row.weight, 1));
                density.evaluate(
                        row, predictor - reach * row.slope / Math.max(1 - reach * row.precision, LEAST_CAVITY_SHARE));
                totals[2] -= 2 * row.weight * row.value;
            }
        });
        return new Sums(saturated[0] + sums[0], sums[1], saturated[0] + sums[2]);
    }

    private boolean isInformation() {
        return criterion == Method.AIC || criterion == Method.AICC;
    }

    private double value(Sums sums) {
        double parameters = sums.degrees() + compiled.nodes().family().size();
        double misfit = squares != null
                ? rows * (Math.log(sums.deviance() / rows) + 1 + Normal.LOG_TWO_PI)
                        - Objects.requireNonNull(squares.squares()).logWeights()
                : sums.deviance() - saturated[1];
        return switch (criterion) {
            case GCV -> rows * sums.deviance() / Math.pow(Math.max(rows - sums.degrees(), 0), 2);
            case AIC -> misfit + 2 * parameters;
            case AICC -> misfit + 2 * parameters * rows / Math.max(rows - parameters - 1, 0);
            case CP -> (sums.deviance() + 2 * sums.degrees() * noise) / rows;
            default -> sums.heldOutDeviance() / rows;
        };
    }
}
