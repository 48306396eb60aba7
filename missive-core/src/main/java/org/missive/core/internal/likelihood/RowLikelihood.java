package org.missive.core.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Tile;
import org.missive.core.internal.rule.RowRule;
import org.missive.core.internal.rule.SelfConsistent;
import org.missive.core.internal.util.Workers;

/**
 * Rows yᵢ ~ p(y | ηᵢ, φ) with predictors ηᵢ = cᵢᵀθ + oᵢ, for any density p with parameters φ.
 *
 * <pre>log f = Σ wᵢ log p(yᵢ | ηᵢ, φ)</pre>
 *
 * A {@link RowRule} turns the mean and variance of ηᵢ into a precision τᵢ and a shift νᵢ, and the message to θ is
 * (CᵀTC, Cᵀν). With the Pólya-Gamma, Albert-Chib and Gaussian variational rules this is Wand's logistic, probit and
 * Poisson fragment. The message to each φⱼ is a quadratic in its coordinate.
 */
public final class RowLikelihood implements NonConjugateLikelihood {
    public static final Traits TRAITS = Traits.of("logit, probit, negbinomial and student rows");

    public static final Traits LOSS = Traits.of("the hinge loss")
            .without(
                    "the hinge loss is not a likelihood",
                    Capability.MOMENT_MATCHING,
                    Capability.RESTRICTED_LIKELIHOOD,
                    Capability.LIKELIHOOD,
                    Capability.PREDICTION_CRITERION,
                    Capability.CONDITIONAL_DRAWS,
                    Capability.MIXTURE_BOUND,
                    Capability.POINTWISE_SCORES,
                    Capability.EXACT_DENSITY)
            .without(
                    "a classifier's optimum and penalty depend on all its rows at once",
                    Capability.ADDITIVE,
                    Capability.INDEPENDENT_TERMS);

    /** For the name of the method. */
    public static final String BY_QUADRATURE = "groups by quadrature";

    private final CoefficientNode coefficients;
    private final List<ScalarNode> parameters;
    private final Rows rows;
    private final RowRule rule;
    private final Workers workers;
    private final @Nullable GroupQuadrature groups;

    /**
     * The data of a likelihood.
     *
     * @param family gives the density for values of the family's parameters
     */
    public record Rows(Design design, Responses responses, Function<double[], Density> family) {}

    public RowLikelihood(
            CoefficientNode coefficients, List<ScalarNode> parameters, Rows rows, RowRule rule, Workers workers) {
        this(coefficients, parameters, rows, rule, workers, null);
    }

    private RowLikelihood(
            CoefficientNode coefficients,
            List<ScalarNode> parameters,
            Rows rows,
            RowRule rule,
            Workers workers,
            @Nullable GroupQuadrature groups) {
        this.groups = groups;
        this.coefficients = coefficients;
        this.parameters = List.copyOf(parameters);
        this.rows = rows;
        this.rule = rule;
        this.workers = workers;
    }

    /** Sites from each row's own response, as iteratively reweighted least squares starts. */
    @Override
    public RowSites initial() {
        ParameterProbes probes = new ParameterProbes(parameters, new State(), ParameterProbes.Placing.AT_MEANS);
        double[] own = new double[rule.usesCavities() ? 2 * rows.design().rows() : 0];
        return new RowSites(start(probes.values(0), own).form(0), probes.holding(), own, 1);
    }

    @Override
    public Design.Sums start(double[] values) {
        return start(values, new double[0]);
    }

    private Design.Sums start(double[] values, double[] own) {
        Density density = rows.family().apply(values);
        return rows.design().sum(workers, 0, () -> (tile, totals) -> {
            Row row = new Row();
            for (int r = 0; r < tile.count(); r++) {
                rows.responses().load(tile.firstRow() + r, row);
                row.mean = density.start(row);
                density.evaluate(row, row.mean);
                row.applyWeight();
                send(tile, r, row.precision, row.shift(), own);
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
        Density[] densities = new Density[probes.count()];

        Arrays.setAll(densities, probe -> rows.family().apply(probes.values(probe)));

        double[] old = state.get(this).rows();
        double[] own = new double[old.length];
        Design.Sums sums = send(belief, densities, probes.weights(), old, own);
        return RowSites.matched(belief, probes, sums, own, densities[0].scale());
    }

    /** The rows' messages at a belief, each written to {@code own}, with totals as {@link #sendByRow} has them. */
    public Design.Sums send(Gaussian belief, Density[] densities, double[] shares, double[] old, double[] own) {
        if (groups == null) {
            return sendByRow(rule, belief.localMean(), belief.factor().localInverse(), densities, shares, old, own);
        }
        double[] totals = Arrays.copyOf(groups.update(belief, densities, shares, old, own), densities.length + 2);
        // Predictors that need quadrature count as having the variance of the density itself.
        totals[densities.length] = 1;
        totals[densities.length + 1] = Math.pow(densities[0].scale(), 2);
        Design.Sums sums = rows.design().sum(workers, 0, () -> (tile, none) -> {
            for (int r = 0, at = 2 * tile.firstRow(); r < tile.count(); r++, at += 2) {
                tile.send(r, own[at], own[at + 1]);
            }
        });
        return new Design.Sums(sums.precision(), sums.shift(), totals);
    }

    /** The totals are the objective for each density, then Σ |τ| v and Σ |τ| v² for precisions τ and variances v. */
    private Design.Sums sendByRow(
            RowRule rule,
            double[] mean,
            BlockMatrix covariance,
            Density[] densities,
            double[] shares,
            double[] old,
            double[] own) {
        return rows.design().sum(workers, densities.length + 2, () -> (tile, totals) -> {
            tile.predict(mean, covariance);
            Row row = new Row();
            for (int r = 0; r < tile.count(); r++) {
                load(tile, r, old, row);
                double precision = 0;
                double shift = 0;
                for (int probe = 0; probe < densities.length; probe++) {
                    rule.apply(densities[probe], row);
                    totals[probe] += row.value;
                    precision += shares[probe] * row.precision;
                    shift += shares[probe] * row.shift();
                }
                send(tile, r, precision, shift, own);
                double influence = Math.abs(precision) * row.variance;
                totals[densities.length] += influence;
                totals[densities.length + 1] += influence * row.variance;
            }
        });
    }

    @Override
    public Design.Sums send(double[] mean, BlockMatrix covariance, double[][] values, double[] shares) {
        Density[] densities = Arrays.stream(values).map(rows.family()).toArray(Density[]::new);
        return sendByRow(
                rule.usesCavities() ? new SelfConsistent(rule) : rule,
                mean,
                covariance,
                densities,
                shares,
                new double[0],
                new double[0]);
    }

    @Override
    public double logLikelihood(double[] local, double[] values, double[] gradient) {
        Density density = rows.family().apply(values);
        Row row = new Row();
        return rows.design()
                .scan(Workers.SERIAL, 1, () -> (tile, totals) -> {
                    tile.predict(local);
                    for (int r = 0; r < tile.count(); r++) {
                        rows.responses().load(tile.firstRow() + r, row);
                        density.evaluate(row, tile.mean(r) + row.offset);
                        totals[0] += row.weight * (row.value + density.constant(row));
                        tile.send(r, 0, row.weight * row.slope);
                    }
                    tile.addShifts(gradient);
                })[0];
    }

    @Override
    public CoefficientNode coefficients() {
        return coefficients;
    }

    @Override
    public List<String> description(State state) {
        return List.of(groups == null ? rule.name() + " rows" : BY_QUADRATURE);
    }

    @Override
    public RowRule rule() {
        return rule;
    }

    @Override
    public RowLikelihood withRule(RowRule other) {
        return other.suits(density(new State()))
                ? new RowLikelihood(coefficients, parameters, rows, other, workers)
                : this;
    }

    @Override
    public boolean allowsGroupQuadrature() {
        return rule.usesCavities() && GroupQuadrature.suits(rows.design());
    }

    @Override
    public RowLikelihood refined(State solved) {
        RowSites sites = solved.get(this);
        if (!GroupQuadrature.isNeeded(sites, density(solved), () -> groupVariances(solved.get(coefficients)))) {
            return this;
        }
        RowLikelihood refined = byQuadrature();
        solved.forget(this);
        solved.set(refined, sites);
        return refined;
    }

    /** These rows with each group's effects integrated by quadrature. */
    public RowLikelihood byQuadrature() {
        return new RowLikelihood(coefficients, parameters, rows, rule, workers, quadrature());
    }

    /** The sums over the groups from which the need of quadrature is judged. */
    public double[] groupVariances(Gaussian belief) {
        return quadrature().variances(belief);
    }

    private GroupQuadrature quadrature() {
        return new GroupQuadrature(rows.design(), rows.responses(), workers);
    }

    public Rows rows() {
        return rows;
    }

    @Override
    public List<ScalarNode> parameters() {
        return parameters;
    }

    @Override
    public double[] leaveOneOut(State state) {
        if (groups != null) {
            return groups.leaveOneOut(
                    state.get(coefficients), density(state), state.get(this).rows());
        }
        return new LeaveOneOut(rows.design(), rows.responses(), workers)
                .of(
                        state.get(coefficients),
                        density(state),
                        rule,
                        state.get(this).rows());
    }

    @Override
    public CostBudget budget(State solved, CostBudget rest) {
        int integrated = groups == null ? 0 : rows.design().pattern().size(0);
        return rest.plusPass(rows.design().cost()
                + costOfRule(integrated, solved.get(this).relativeVariance())
                        * rows.design().rows());
    }

    /** Rough nanoseconds for one row's message, given how many effects of a group are integrated by quadrature. */
    public static double costOfRule(int integrated, double relativeVariance) {
        return integrated > 0 ? 300 * Math.pow(5, integrated) / 2 : 60 + 350 * Math.min(1, Math.sqrt(relativeVariance));
    }

    private Density density(State state) {
        return rows.family().apply(new ParameterProbes(parameters, state, ParameterProbes.Placing.AT_MEANS).values(0));
    }

    @Override
    public boolean bounded() {
        return rule.bounded();
    }

    private void load(Tile tile, int r, double[] sites, Row row) {
        int index = tile.firstRow() + r;
        rows.responses().load(index, row);
        row.mean = tile.mean(r) + row.offset;
        row.variance = tile.variance(r);
        if (sites.length > 0) {
            row.sitePrecision = sites[2 * index];
            row.siteSlope = sites[2 * index + 1] - row.sitePrecision * tile.mean(r);
        }
    }

    private static void send(Tile tile, int r, double precision, double shift, double[] own) {
        tile.send(r, precision, shift);
        if (own.length > 0) {
            own[2 * (tile.firstRow() + r)] = precision;
            own[2 * (tile.firstRow() + r) + 1] = shift;
        }
    }
}
