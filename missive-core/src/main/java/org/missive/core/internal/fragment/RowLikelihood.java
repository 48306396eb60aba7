package org.missive.core.internal.fragment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Tile;
import org.missive.core.internal.rule.RowRule;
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
public final class RowLikelihood implements SiteFragment<RowSites> {
    private final CoefficientNode coefficients;
    private final List<ScalarNode> parameters;
    private final Rows rows;
    private final RowRule rule;
    private final Workers workers;

    /**
     * The data of a likelihood.
     *
     * @param family gives the density for values of the family's parameters
     */
    public record Rows(Design design, Responses responses, Function<double[], Density> family) {}

    public RowLikelihood(
            CoefficientNode coefficients, List<ScalarNode> parameters, Rows rows, RowRule rule, Workers workers) {
        this.coefficients = coefficients;
        this.parameters = List.copyOf(parameters);
        this.rows = rows;
        this.rule = rule;
        this.workers = workers;
    }

    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>();
        edges.add(new Edge<>(
                coefficients, (state, inbox) -> inbox.add(1, state.get(this).sums())));
        for (int j = 0; j < parameters.size(); j++) {
            int at = 2 * j;
            edges.add(new Edge<>(parameters.get(j), (state, inbox) -> {
                double[] messages = state.get(this).parameters();
                inbox.addQuadratic(messages[at], messages[at + 1]);
            }));
        }
        return edges;
    }

    @Override
    public double expectedLogFactor(State state) {
        RowSites sites = state.get(this);
        return state.get(coefficients).expectation(sites.sums())
                + new ParameterProbes(parameters, state).expectation(sites.parameters());
    }

    /** Sites from each row's own response, as iteratively reweighted least squares starts. */
    @Override
    public RowSites initial() {
        ParameterProbes probes = new ParameterProbes(parameters, new State());
        Density density = rows.family().apply(probes.values(0));
        double[] own = new double[rule.usesCavities() ? 2 * rows.design().rows() : 0];
        Design.Sums sums = rows.design().sum(workers, 0, () -> (tile, totals) -> {
            Row row = new Row();
            for (int r = 0; r < tile.count(); r++) {
                rows.responses().load(tile.firstRow() + r, row);
                row.mean = density.start(row);
                density.evaluate(row, row.mean);
                row.applyWeight();
                send(tile, r, row.precision, row.shift(), own);
            }
        });
        return new RowSites(sums.form(0), probes.holding(), own);
    }

    @Override
    public RowSites refresh(State state) {
        Gaussian belief = state.get(coefficients);
        ParameterProbes probes = new ParameterProbes(parameters, state);
        Density[] densities = new Density[probes.count()];
        double[] weights = new double[probes.count()];
        Arrays.setAll(densities, probe -> rows.family().apply(probes.values(probe)));
        Arrays.setAll(weights, probes::weight);
        double[] old = state.get(this).rows();
        double[] own = new double[old.length];
        BlockMatrix covariance = belief.factor().localInverse();
        Design.Sums sums = rows.design().sum(workers, densities.length, () -> (tile, totals) -> {
            tile.predict(belief.localMean(), covariance);
            Row row = new Row();
            for (int r = 0; r < tile.count(); r++) {
                load(tile, r, old, row);
                double precision = 0;
                double shift = 0;
                for (int probe = 0; probe < densities.length; probe++) {
                    rule.apply(densities[probe], row);
                    totals[probe] += row.value;
                    precision += weights[probe] * row.precision;
                    shift += weights[probe] * row.shift();
                }
                send(tile, r, precision, shift, own);
            }
        });
        double[] messages = probes.messages(sums.totals());
        double objective = Vectors.dot(weights, sums.totals());
        double constant = objective - belief.expectation(sums.form(0)) - probes.expectation(messages);
        return new RowSites(sums.form(constant), messages, own);
    }

    @Override
    public RowSites between(RowSites from, RowSites to, double share) {
        return from.between(to, share);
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
