package org.missive.models.internal.factor;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.Site;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rule.GaussianVariational;
import org.missive.core.internal.rule.RowRule;
import org.missive.models.internal.term.Columns;

/** Rows that each depend on one predictor, through a density and a row rule of the regression engine. Until they are first refreshed, their sites are the variational ones. */
final class LinkRows implements Moment, Site<Optional<LinkRows.Sites>> {
    private static final double LEAST_VARIANCE = 1e-30; // keeps a point mass from dividing by zero

    private static final RowRule VARIATIONAL = new GaussianVariational();

    private final PredictorMoments predictor;
    private final Density density;
    private final double[] responses;
    private final double[] trials;
    private final int cases;
    private final RowRule rule;

    /** Each row's share of the objective and its message, at the predictor's moments when they were found. */
    record Sites(double[] means, double[] variances, double[] values, double[] slopes, double[] precisions) {
        double slopeAt(int row, double mean) {
            return slopes[row] - precisions[row] * (mean - Columns.at(means, row));
        }
    }

    LinkRows(
            PredictorMoments predictor, Density density, double[] responses, double[] trials, int cases, RowRule rule) {
        this.predictor = predictor;
        this.density = density;
        this.responses = responses;
        this.trials = trials;
        this.cases = cases;
        this.rule = rule;
    }

    private Sites apply(RowRule chosen, State state, @Nullable Sites last) {
        Sites sites = new Sites(
                predictor.means(state),
                predictor.variances(state),
                new double[cases],
                new double[cases],
                new double[cases]);
        Row row = new Row();
        for (int at = 0; at < cases; at++) {
            row.response = Columns.at(responses, at);
            row.trials = Columns.at(trials, at);
            row.mean = Columns.at(sites.means(), at);
            row.variance = Math.max(Columns.at(sites.variances(), at), LEAST_VARIANCE);
            row.sitePrecision = last == null ? 0 : last.precisions()[at];
            row.siteSlope = last == null ? 0 : last.slopeAt(at, row.mean);
            chosen.apply(density, row);
            sites.values()[at] = row.value;
            sites.slopes()[at] = row.slope;
            sites.precisions()[at] = row.precision;
        }
        return sites;
    }

    private Sites sites(State state) {
        return state.get(this).orElseGet(() -> apply(VARIATIONAL, state, null));
    }

    @Override
    public Optional<Sites> initial() {
        return Optional.empty();
    }

    @Override
    public Optional<Sites> current(State state) {
        return Optional.of(sites(state));
    }

    @Override
    public Optional<Sites> refresh(State state) {
        return Optional.of(apply(rule, state, sites(state)));
    }

    @Override
    public Optional<Sites> between(Optional<Sites> from, Optional<Sites> to, double share) {
        Sites last = from.orElseThrow();
        Sites fresh = to.orElseThrow();
        double[] slopes = new double[cases];
        Arrays.setAll(slopes, at -> last.slopeAt(at, Columns.at(fresh.means(), at)));
        return Optional.of(new Sites(
                fresh.means(),
                fresh.variances(),
                fresh.values(),
                Vectors.between(slopes, fresh.slopes(), share),
                Vectors.between(last.precisions(), fresh.precisions(), share)));
    }

    @Override
    public double[] means(State state) {
        Sites sites = sites(state);
        if (state.get(this).isEmpty()) {
            return sites.values();
        }
        double[] means = predictor.means(state);
        double[] variances = predictor.variances(state);
        double[] values = new double[cases];
        for (int at = 0; at < cases; at++) {
            double shift = Columns.at(means, at) - Columns.at(sites.means(), at);
            double growth = Columns.at(variances, at) - Columns.at(sites.variances(), at);
            values[at] = sites.values()[at]
                    + sites.slopes()[at] * shift
                    - 0.5 * sites.precisions()[at] * (shift * shift + growth);
        }
        return values;
    }

    @Override
    public void send(State state, double[] weights, MessageTarget recipient) {
        Sites sites = sites(state);
        predictor.send(
                state,
                sites.means(),
                Columns.times(weights, sites.slopes()),
                Columns.times(weights, sites.precisions()),
                recipient);
    }

    @Override
    public Set<Node<?, ?>> nodes() {
        return predictor.nodes();
    }
}
