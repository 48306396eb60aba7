package org.missive.models.internal.volatility;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.chain.ChainBelief;
import org.missive.core.internal.chain.ChainNode;
import org.missive.core.internal.chain.MarkovBelief;
import org.missive.core.internal.chain.MarkovNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Memo;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.models.dynamics.VolatilityRule;

/**
 * Residuals whose variance follows the layer above, z, and a regime: rₜ ~ N(0, exp(κₖ zₜ + ωₖ)). With πₜₖ the
 * probability of regime k, and dₜ = E rₜ² + floor,
 *
 * <pre>E log f = −½ Σₜ Σₖ πₜₖ [log 2π + E(κₖ zₜ + ωₖ) + dₜ E exp(−κₖ zₜ − ωₖ)]</pre>
 *
 * The residuals get the precision Σₖ πₜₖ E exp(−κₖ zₜ − ωₖ), the regimes the bracket, and z, κ and ω a {@link
 * VarianceMessage}, which for z is kept as a site. One regime is the plain hierarchical Gaussian filter, and no layer
 * above is a constant variance. The floor keeps a variance positive over a constant stretch; it can only lower the
 * bound.
 *
 * <p>Variational sites that move together take one Newton step in a sweep. Any other site, such as that of a single
 * step, goes straight to its solution given its cavity.
 */
public final class ControlledVariance implements SiteFragment<Sites> {
    /** A site's precision may fall by this factor in a sweep, since a flat site with a slope sends z far off. */
    private static final double FASTEST_FALL = 0.5;

    private final ResidualSeries residuals;
    private final VarianceNodes nodes;
    private final @Nullable ChainNode<?, ?> above;
    private final VolatilityRule rule;
    private final double floor;
    private final int steps;

    /** The place of the first step in the layer above. */
    private final int first;

    private final Memo<double[][]> coupled;

    /** The precisions, if nothing can change them. */
    private final double @Nullable [] steady;

    public ControlledVariance(
            ResidualSeries residuals, VarianceNodes nodes, @Nullable ChainNode<?, ?> above, VolatilityRule rule) {
        this.residuals = residuals;
        this.nodes = nodes;
        this.above = above;
        this.rule = rule;
        floor = nodes.prior.initial().floor();
        steps = nodes.steps;
        first = above == null ? 0 : above.size() - steps;
        coupled = new Memo<>(Stream.concat(Stream.ofNullable(above), nodes.couplings().stream()));
        steady = above == null && nodes.isFixed()
                ? Vectors.filled(steps, nodes.prior.initial().controls()[0].offsetPrecision())
                : null;
    }

    public VarianceNodes nodes() {
        return nodes;
    }

    public @Nullable ChainNode<?, ?> above() {
        return above;
    }

    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>(residuals.edges(this));
        for (int k = 0; k < nodes.offsets().size(); k++) {
            int regime = k;
            edges.add(new Edge<>(
                    nodes.offsets().get(k), (state, inbox) -> new View(state).toOffset(regime, inbox.message)));
            edges.add(new Edge<>(
                    nodes.couplings().get(k), (state, inbox) -> new View(state).toCoupling(regime, inbox.message)));
        }
        edges.removeIf(edge -> edge.node() instanceof Parameter parameter && parameter.known());
        if (above != null) {
            edges.add(new Edge<>(above, (state, inbox) -> state.get(this).send(inbox, first)));
        }
        if (nodes.regimes != null) {
            edges.add(new Edge<>(nodes.regimes.path, (state, inbox) -> new View(state).toRegimes(inbox)));
        }
        return edges;
    }

    @Override
    public double expectedLogFactor(State state) {
        View view = new View(state);
        double[] squares = residuals.squares(state);
        double sum = 0;
        for (int t = 0; t < steps; t++) {
            for (int k = 0; k < view.controls.length && !Double.isNaN(squares[t]); k++) {
                sum -= view.share(t, k) * view.energy(t, k, squares[t]);
            }
        }
        return sum;
    }

    /** Sites that hold the layer above near 0, as firmly as a well-observed step does. A single step's prior does that. */
    @Override
    public Sites initial() {
        return steps == 1 || above == null ? Sites.flat(1) : new Sites(new double[steps], Vectors.filled(steps, 0.5));
    }

    @Override
    public Sites refresh(State state) {
        return above == null ? initial() : new View(state).toAbove(state.get(above), state.get(this));
    }

    @Override
    public Sites between(Sites from, Sites to, double share) {
        return from.towards(to, share);
    }

    @Override
    public boolean bounded() {
        return above == null || rule == VolatilityRule.VARIATIONAL;
    }

    /** The mean precision of each residual. The array must not be changed. */
    public double[] precisions(State state) {
        if (steady != null) {
            return steady;
        }
        View view = new View(state);
        double[] precisions = new double[steps];
        for (int k = 0; k < view.controls.length; k++) {
            for (int t = 0; t < steps; t++) {
                precisions[t] += view.share(t, k) * view.precision(t, k);
            }
        }
        return precisions;
    }

    /**
     * The sites, each cut to the information that is left when the residual's own chain may follow. If the data settle
     * a share m of a step's variance, then for a steady random walk with noise the Fisher information falls by m (1 +
     * m²)/2.
     *
     * @param centred the state with that chain's means set to 0, so that mean squares are variances
     */
    public Sites honestSites(State centred) {
        double[] variances = residuals.squares(centred);
        double[] precisions = precisions(centred);
        Sites sites = Sites.flat(steps);
        for (int t = 0; t < steps; t++) {
            double settled = Math.max(0, 1 - variances[t] * precisions[t]);
            sites.precision()[t] = centred.get(this).precision()[t] * settled * (1 + settled * settled) / 2;
        }
        return sites;
    }

    /** The beliefs around the fragment in one state. */
    private final class View {
        private final State state;
        private final Control[] controls;
        private final @Nullable ChainBelief upper;
        private final @Nullable MarkovBelief path;

        /** E exp(−κz) by regime and step, for a series long enough to repay keeping it. */
        private final double @Nullable [][] table;

        View(State state) {
            this.state = state;
            controls = nodes.controls(state);
            upper = above == null ? null : state.get(above);
            path = nodes.regimes == null ? null : state.get(nodes.regimes.path);
            table = upper == null || steps == 1 ? null : tabulate(state, controls, upper);
        }

        double mean(int step) {
            return upper == null ? 0 : upper.mean(first + step);
        }

        /** A lone step has no neighbours to narrow the layer above. */
        double variance(int step) {
            return upper == null
                    ? 0
                    : steps == 1 ? Control.narrowed(upper.variance(first), controls) : upper.variance(first + step);
        }

        double share(int step, int regime) {
            return path == null ? 1 : path.probability(step + 1, regime);
        }

        double coupledPrecision(int step, int regime) {
            if (table != null) {
                return table[regime][step];
            }
            return upper == null ? 1 : controls[regime].coupledPrecision(mean(step), variance(step));
        }

        double precision(int step, int regime) {
            return coupledPrecision(step, regime) * controls[regime].offsetPrecision();
        }

        double energy(int step, int regime, double square) {
            return 0.5
                    * (Normal.LOG_TWO_PI
                            + controls[regime].meanLog(mean(step))
                            + (square + floor) * precision(step, regime));
        }

        void toOffset(int regime, VarianceMessage inbox) {
            double[] squares = residuals.squares(state);
            for (int t = 0; t < steps; t++) {
                if (!Double.isNaN(squares[t])) {
                    inbox.add(share(t, regime), (squares[t] + floor) * coupledPrecision(t, regime), 1, 0);
                }
            }
        }

        void toCoupling(int regime, VarianceMessage inbox) {
            double[] squares = residuals.squares(state);
            for (int t = 0; t < steps; t++) {
                inbox.add(
                        share(t, regime),
                        (squares[t] + floor) * controls[regime].offsetPrecision(),
                        mean(t),
                        variance(t));
            }
        }

        void toRegimes(MarkovNode.Inbox inbox) {
            double[] squares = residuals.squares(state);
            for (int t = 0; t < steps; t++) {
                for (int k = 0; k < controls.length; k++) {
                    inbox.addEvidence(t + 1, k, -energy(t, k, squares[t]));
                }
            }
        }

        Sites toAbove(ChainBelief belief, Sites old) {
            double[] squares = residuals.squares(state);
            Sites sites = Sites.flat(steps);
            VarianceMessage message = new VarianceMessage();
            for (int t = 0; t < steps; t++) {
                message.restart(mean(t), variance(t));
                for (int k = 0; k < controls.length; k++) {
                    ScalarBelief coupling = controls[k].coupling();
                    message.add(
                            share(t, k),
                            (squares[t] + floor) * controls[k].offsetPrecision(),
                            coupling.mean(),
                            coupling.sd() * coupling.sd());
                }
                double least = steps == 1 ? 0 : FASTEST_FALL * old.precision()[t];
                NormalMoments cavity = old.cavity(t, NormalMoments.of(belief, first + t));
                if ((steps == 1 || rule != VolatilityRule.VARIATIONAL)
                        && cavity.variance() > 0
                        && Double.isFinite(cavity.variance())) {
                    message.match(rule, cavity.mean(), cavity.variance());
                    sites.divide(t, new NormalMoments(message.mean, message.variance), cavity, least);
                } else {
                    message.expand(mean(t), rule == VolatilityRule.LAPLACE ? 0 : variance(t));
                    sites.set(t, mean(t), message.slope, Math.max(message.precision, least));
                }
            }
            return sites;
        }
    }

    private double[][] tabulate(State state, Control[] controls, ChainBelief upper) {
        return coupled.get(state, () -> {
            double[][] table = new double[controls.length][];
            for (int k = 0; k < table.length; k++) {
                Control control = controls[k];
                boolean shared = k > 0 && control.coupling().equals(controls[0].coupling());
                table[k] = shared ? table[0] : new double[steps];
                for (int t = 0; t < steps && !shared; t++) {
                    table[k][t] = control.coupledPrecision(upper.mean(first + t), upper.variance(first + t));
                }
            }
            return table;
        });
    }
}
