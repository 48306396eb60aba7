package org.missive.models.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.chain.BandedGaussian;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.chain.MarkovBelief;
import org.missive.core.internal.chain.MarkovNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.ScalarBelief;

/**
 * Residuals whose variance follows the layer above, z, and a regime: rₜ ~ N(0, exp(κₖ zₜ + ωₖ)). With πₜₖ the
 * probability of regime k, and dₜ = E rₜ² + floor,
 *
 * <pre>E log f = −½ Σₜ Σₖ πₜₖ [log 2π + E(κₖ zₜ + ωₖ) + dₜ E exp(−κₖ zₜ − ωₖ)]</pre>
 *
 * The residuals get the precision Σₖ πₜₖ E exp(−κₖ zₜ − ωₖ), the regimes the bracket, and z, κ and ω a
 * {@link VarianceMessage}, which for z is kept as a site. One regime is the plain hierarchical Gaussian filter, and no
 * layer above is a constant variance. The floor keeps a variance positive over a constant stretch; it can only lower
 * the bound.
 */
final class ControlledVariance implements SiteFragment<Sites> {
    /** A site's precision may fall by this factor in a sweep, since a flat site with a slope sends z far off. */
    private static final double FASTEST_FALL = 0.5;

    final List<Parameter> couplings;
    final List<Parameter> offsets;
    final @Nullable BandedNode above;
    final @Nullable RegimeChain regimes;
    private final Residuals residuals;
    private final VolatilityRule rule;
    private final double floor;
    private final int steps;
    private final List<Memo> coupled;

    ControlledVariance(
            Residuals residuals, int steps, Scheme.Variance prior, @Nullable BandedNode above, Scheme scheme) {
        this.residuals = residuals;
        this.steps = steps;
        this.above = above;
        rule = scheme.tracker().rule;
        floor = prior.floor();
        couplings = prior.controls().stream()
                .map(each -> new Parameter(each.coupling()))
                .toList();
        offsets = prior.controls().stream()
                .map(each -> new Parameter(each.offset()))
                .toList();
        coupled = Stream.generate(Memo::new).limit(offsets.size()).toList();
        regimes = offsets.size() > 1 ? new RegimeChain(offsets.size(), steps, scheme.tracker().hard) : null;
    }

    List<Parameter> parameters() {
        return Stream.concat(offsets.stream(), couplings.stream()).toList();
    }

    List<Control> controls(State state) {
        return IntStream.range(0, offsets.size())
                .mapToObj(k -> new Control(state.get(couplings.get(k)), state.get(offsets.get(k))))
                .toList();
    }

    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>(residuals.edges(this::precisions));
        for (int k = 0; k < offsets.size(); k++) {
            int regime = k;
            edges.add(new Edge<>(offsets.get(k), (state, inbox) -> new View(state).toOffset(regime, inbox)));
            edges.add(new Edge<>(couplings.get(k), (state, inbox) -> new View(state).toCoupling(regime, inbox)));
        }
        if (above != null) {
            edges.add(new Edge<>(above, (state, inbox) -> state.get(this).send(inbox, 1)));
        }
        if (regimes != null) {
            edges.add(new Edge<>(regimes.path, (state, inbox) -> new View(state).toRegimes(inbox)));
        }
        return edges;
    }

    @Override
    public double expectedLogFactor(State state) {
        View view = new View(state);
        double[] squares = residuals.squares(state);
        double sum = 0;
        for (int t = 0; t < steps; t++) {
            for (int k = 0; k < offsets.size() && !Double.isNaN(squares[t]); k++) {
                sum -= view.share(t, k) * view.energy(t, k, squares[t]);
            }
        }
        return sum;
    }

    /** Sites that hold the layer above near 0, as firmly as a well-observed step does. */
    @Override
    public Sites initial() {
        int count = above == null ? 0 : steps;
        return new Sites(new double[count], Vectors.filled(count, 0.5));
    }

    @Override
    public Sites refresh(State state) {
        return new View(state).toAbove(state.get(this));
    }

    @Override
    public Sites between(Sites from, Sites to, double share) {
        return from.towards(to, share);
    }

    @Override
    public boolean bounded() {
        return above == null || rule == VolatilityRule.VARIATIONAL;
    }

    /**
     * The sites, each cut to the information that is left when the residual's own chain may follow. If the data settle a
     * share m of a step's variance, then for a steady random walk with noise the Fisher information falls by m (1 + m²)/2.
     *
     * @param centred the state with that chain's means set to 0, so that mean squares are variances
     */
    Sites honestSites(State centred) {
        double[] variances = residuals.squares(centred);
        double[] precisions = precisions(centred);
        Sites sites = Sites.flat(steps);
        for (int t = 0; t < steps; t++) {
            double settled = Math.max(0, 1 - variances[t] * precisions[t]);
            sites.precision()[t] = centred.get(this).precision()[t] * settled * (1 + settled * settled) / 2;
        }
        return sites;
    }

    private double[] precisions(State state) {
        View view = new View(state);
        double[] precisions = new double[steps];
        for (int k = 0; k < offsets.size(); k++) {
            for (int t = 0; t < steps; t++) {
                precisions[t] += view.share(t, k) * view.precision(t, k);
            }
        }
        return precisions;
    }

    /** The beliefs around the fragment in one state. */
    private final class View {
        private final State state;
        private final Control[] controls;
        private final double[] offsetPrecisions;
        private final double[][] coupledPrecisions;
        private final @Nullable BandedGaussian upper;
        private final @Nullable MarkovBelief path;

        View(State state) {
            this.state = state;
            controls = controls(state).toArray(Control[]::new);
            offsetPrecisions =
                    Stream.of(controls).mapToDouble(Control::offsetPrecision).toArray();
            upper = above == null ? null : state.get(above);
            path = regimes == null ? null : state.get(regimes.path);
            coupledPrecisions = new double[controls.length][];
            for (int k = 0; k < controls.length && upper != null; k++) {
                Control control = controls[k];
                coupledPrecisions[k] = k > 0 && control.coupling().equals(controls[0].coupling())
                        ? coupledPrecisions[0]
                        : coupled.get(k).get(state, upper, control.coupling(), () -> {
                            double[] values = new double[steps];
                            Arrays.setAll(values, t -> control.coupledPrecision(mean(t), variance(t)));
                            return values;
                        });
            }
        }

        double mean(int step) {
            return upper == null ? 0 : upper.mean(step + 1);
        }

        double variance(int step) {
            return upper == null ? 0 : upper.variance(step + 1);
        }

        double share(int step, int regime) {
            return path == null ? 1 : path.probability(step, regime);
        }

        double coupledPrecision(int step, int regime) {
            return upper == null ? 1 : coupledPrecisions[regime][step];
        }

        double precision(int step, int regime) {
            return coupledPrecision(step, regime) * offsetPrecisions[regime];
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
                inbox.add(share(t, regime), (squares[t] + floor) * offsetPrecisions[regime], mean(t), variance(t));
            }
        }

        void toRegimes(MarkovNode.Inbox inbox) {
            double[] squares = residuals.squares(state);
            for (int t = 0; t < steps; t++) {
                for (int k = 0; k < controls.length; k++) {
                    inbox.addEvidence(t, k, -energy(t, k, squares[t]));
                }
            }
        }

        Sites toAbove(Sites old) {
            double[] squares = residuals.squares(state);
            Sites sites = Sites.flat(old.shift().length);
            VarianceMessage message = new VarianceMessage();
            for (int t = 0; t < old.shift().length; t++) {
                message.restart(mean(t), variance(t));
                for (int k = 0; k < controls.length; k++) {
                    ScalarBelief coupling = controls[k].coupling();
                    message.add(
                            share(t, k),
                            (squares[t] + floor) * offsetPrecisions[k],
                            coupling.mean(),
                            coupling.sd() * coupling.sd());
                }
                double cavityVariance = old.cavityVariance(t, variance(t));
                if (rule == VolatilityRule.QUADRATURE && cavityVariance > 0 && Double.isFinite(cavityVariance)) {
                    double cavityMean = old.cavityMean(t, mean(t), variance(t));
                    message.match(rule, cavityMean, cavityVariance);
                    message.precision = 1 / message.variance - 1 / cavityVariance;
                    message.slope = (message.mean - cavityMean) / cavityVariance;
                } else {
                    message.expand(mean(t), rule == VolatilityRule.LAPLACE ? 0 : variance(t));
                }
                sites.precision()[t] = Math.max(message.precision, FASTEST_FALL * old.precision()[t]);
                sites.shift()[t] = message.slope + sites.precision()[t] * message.mean;
            }
            return sites;
        }
    }
}
