package org.missive.core.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.density.JointRow;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rule.JointVariational;
import org.missive.core.internal.util.Workers;

/**
 * Rows yᵢ ~ p(y | ηᵢ₁, …, ηᵢₖ, φ) with several predictors ηᵢₖ = cᵢₖᵀθ + oᵢₖ, such as a mean and a log standard deviation.
 *
 * <pre>log f = Σ wᵢ log p(yᵢ | ηᵢ, φ)</pre>
 *
 * {@link JointVariational} turns the mean and covariance of ηᵢ into one joint message, with a precision matrix Tᵢ and a
 * shift νᵢ, and the message to θ is (Σ CᵢᵀTᵢCᵢ, Σ Cᵢᵀνᵢ). The message to each φⱼ is a quadratic in its coordinate.
 */
public final class JointLikelihood implements NonConjugateLikelihood {
    public static final Traits TRAITS = Traits.of("a formula for a parameter")
            .without(
                    "no latent variable makes a row normal when a parameter of its family has a formula",
                    Capability.CONDITIONAL_DRAWS)
            .without(
                    "a criterion needs the deviance of rows with one predictor, and a formula for a parameter can make that as small as it likes",
                    Capability.PREDICTION_CRITERION);

    /** For the name of the method. Released programs may look for these words, which hold for any parameter of spread. */
    public static final String DESCRIPTION = "variational noise level";

    /** The site's sensitivity for each degree of freedom per row: a spread is learned from far fewer rows than a mean. */
    private static final double SENSITIVITY_PER_LEVERAGE = 20;

    /** The least share of a predictor's precision that the other rows are taken to supply. */
    private static final double LEAST_CAVITY_SHARE = 1e-3;

    /** The share of a message that each further try takes out: near one, so that little of it stays in. */
    private static final double REMOVAL_BACKOFF = 0.9;

    private final CoefficientNode coefficients;
    private final List<ScalarNode> parameters;
    private final JointRows rows;
    private final Workers workers;

    public JointLikelihood(CoefficientNode coefficients, List<ScalarNode> parameters, JointRows rows, Workers workers) {
        this.coefficients = coefficients;
        this.parameters = List.copyOf(parameters);
        this.rows = rows;
        this.workers = workers;
    }

    @Override
    public RowSites initial() {
        ParameterProbes probes = new ParameterProbes(parameters, new State(), ParameterProbes.Placing.AT_MEANS);
        return new RowSites(start(probes.values(0)).form(0), probes.holding(), new double[0], 1);
    }

    @Override
    public Design.Sums start(double[] values) {
        JointDensity density = rows.family().apply(values);
        return rows.design().sum(workers, 0, () -> (tile, totals) -> {
            JointVariational rule = rows.rule();
            JointRow row = new JointRow(rows.predictors());
            double[] shift = new double[row.predictors];
            for (int r = 0; r < tile.count(); r++) {
                rows.load(tile, r, row);
                rule.start(density, row);
                Arrays.setAll(shift, row::shift);
                tile.send(r, row.precision, shift);
            }
        });
    }

    @Override
    public RowSites refresh(State state) {
        return refresh(state, new ParameterProbes(parameters, state, ParameterProbes.Placing.AROUND_MEANS));
    }

    @Override
    public RowSites refreshHeld(State state) {
        return refresh(state, new ParameterProbes(parameters, state, ParameterProbes.Placing.AT_MEANS));
    }

    private RowSites refresh(State state, ParameterProbes probes) {
        Gaussian belief = state.get(coefficients);
        Design.Sums sums = send(belief.localMean(), belief.factor().localInverse(), probes.values(), probes.weights());
        return RowSites.matched(belief, probes, sums, new double[0], 1);
    }

    @Override
    public Design.Sums send(double[] mean, BlockMatrix covariance, double[][] values, double[] shares) {
        JointDensity[] densities = Arrays.stream(values).map(rows.family()).toArray(JointDensity[]::new);
        return rows.design().sum(workers, densities.length + 2, () -> (tile, totals) -> {
            tile.predict(mean, covariance);
            JointVariational rule = rows.rule();
            JointRow row = new JointRow(rows.predictors());
            double[] shift = new double[row.predictors];
            double[] precision = new double[row.precision.length];
            for (int r = 0; r < tile.count(); r++) {
                rows.load(tile, r, row);
                Arrays.fill(shift, 0);
                Arrays.fill(precision, 0);
                for (int probe = 0; probe < densities.length; probe++) {
                    rule.apply(densities[probe], row);
                    totals[probe] += row.value;
                    Vectors.addScaled(precision, shares[probe], row.precision);
                    for (int k = 0; k < shift.length; k++) {
                        shift[k] += shares[probe] * row.shift(k);
                    }
                }
                tile.send(r, precision, shift);
                totals[densities.length] += row.data.weight;
                totals[densities.length + 1] +=
                        SENSITIVITY_PER_LEVERAGE * Math.abs(Vectors.dot(precision, row.covariance));
            }
        });
    }

    /** The scores come from the cavity that is left when a row's message is taken out. */
    @Override
    public double[] leaveOneOut(State state) {
        Gaussian belief = state.get(coefficients);
        BlockMatrix covariance = belief.factor().localInverse();
        JointDensity density =
                rows.family().apply(new ParameterProbes(parameters, state, ParameterProbes.Placing.AT_MEANS).values(0));
        double[] scores = new double[rows.design().rows()];
        rows.design().scan(workers, 0, () -> (tile, totals) -> {
            tile.predict(belief.localMean(), covariance);
            JointVariational rule = rows.rule();
            JointRow row = new JointRow(rows.predictors());
            for (int r = 0; r < tile.count(); r++) {
                rows.load(tile, r, row);
                rule.apply(density, row);
                removeMessage(row);
                scores[tile.firstRow() + r] = rule.logPredictive(density, row);
            }
        });
        return scores;
    }

    /** Replaces the moments by the cavity's. A message that would leave no distribution is taken out only in part. */
    private static void removeMessage(JointRow row) {
        int size = row.predictors;
        double[] covariance = row.covariance.clone();
        for (int k = 0; k < size; k++) {
            covariance[k * (size + 1)] += JointVariational.LEAST_VARIANCE;
        }
        double[] precision = Cholesky.inPlace(covariance).inverse();
        double share = 1;
        while (share > LEAST_CAVITY_SHARE
                && !isPositiveDefinite(Vectors.along(precision, -share / (1 - LEAST_CAVITY_SHARE), row.precision))) {
            share *= REMOVAL_BACKOFF;
        }
        Cholesky cavity = Cholesky.inPlace(Vectors.along(precision, -share, row.precision));
        System.arraycopy(cavity.inverse(), 0, row.covariance, 0, size * size);
        Vectors.addScaled(row.means, -share, cavity.solve(row.slopes));
    }

    private static boolean isPositiveDefinite(double[] matrix) {
        try {
            Cholesky.inPlace(matrix);
            return true;
        } catch (NotPositiveDefiniteException indefinite) {
            return false;
        }
    }

    @Override
    public boolean bounded() {
        return true;
    }

    @Override
    public CoefficientNode coefficients() {
        return coefficients;
    }

    @Override
    public List<ScalarNode> parameters() {
        return parameters;
    }

    @Override
    public List<String> description(State state) {
        return List.of(DESCRIPTION);
    }

    @Override
    public CostBudget budget(State solved, CostBudget rest) {
        return rest.plusPass(rows.cost(parameters.size()));
    }

    @Override
    public double logLikelihood(double[] local, double[] values, double[] gradient) {
        JointDensity density = rows.family().apply(values);
        JointVariational rule = rows.rule();
        JointRow row = new JointRow(rows.predictors());
        return rows.design()
                .scan(Workers.SERIAL, 1, () -> (tile, totals) -> {
                    tile.predict(local);
                    for (int r = 0; r < tile.count(); r++) {
                        rows.load(tile, r, row);
                        rule.apply(density, row);
                        totals[0] += row.value;
                        tile.send(r, row.precision, row.slopes);
                    }
                    tile.addShifts(gradient);
                })[0];
    }
}
