package org.missive.models.internal.factor;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.rule.GaussianVariational;
import org.missive.core.internal.rule.RowRule;
import org.missive.models.internal.term.Columns;

/** Rows that each depend on one predictor, through a density and a row rule of the regression engine. */
final class LinkRows implements Moment, Sited {
    private static final RowRule VARIATIONAL = new GaussianVariational();

    private final Form predictor;
    private final Density density;
    private final double[] responses;
    private final double[] trials;
    private final int cases;
    private final RowRule rule;
    private final Slot<Optional<Sites>> slot = new Frozen();

    private static final class Frozen implements Slot<Optional<Sites>> {
        @Override
        public Optional<Sites> initial() {
            return Optional.empty();
        }
    }

    /** Each row's share of the objective and its message, at the predictor's moments when they were found. */
    private record Sites(double[] means, double[] variances, double[] values, double[] slopes, double[] precisions) {
        double slopeAt(int row, double mean) {
            return slopes[row] - precisions[row] * (mean - Columns.at(means, row));
        }
    }

    LinkRows(Form predictor, Density density, double[] responses, double[] trials, int cases, RowRule rule) {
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
            row.variance = Math.max(Columns.at(sites.variances(), at), 1e-30);
            row.sitePrecision = last == null ? 0 : last.precisions()[at];
            row.siteSlope = last == null ? 0 : last.slopeAt(at, row.mean);
            chosen.apply(density, row);
            sites.values()[at] = row.value;
            sites.slopes()[at] = row.slope;
            sites.precisions()[at] = row.precision;
        }
        return sites;
    }

    private Sites current(State state) {
        return state.get(slot).orElseGet(() -> apply(VARIATIONAL, state, null));
    }

    @Override
    public void refresh(State state, double length) {
        Sites last = current(state);
        Sites fresh = apply(rule, state, last);
        for (int at = 0; at < cases && length < 1; at++) {
            fresh.slopes()[at] += (1 - length) * (last.slopeAt(at, Columns.at(fresh.means(), at)) - fresh.slopes()[at]);
            fresh.precisions()[at] += (1 - length) * (last.precisions()[at] - fresh.precisions()[at]);
        }
        state.set(slot, Optional.of(fresh));
    }

    @Override
    public double[] means(State state) {
        Sites sites = current(state);
        if (state.get(slot).isEmpty()) {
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
    public void send(State state, double[] weights, Mail mail) {
        Sites sites = current(state);
        predictor.send(
                state,
                sites.means(),
                Columns.times(weights, sites.slopes()),
                Columns.times(weights, sites.precisions()),
                mail);
    }

    @Override
    public Set<Node<?, ?>> nodes() {
        return predictor.nodes();
    }
}
