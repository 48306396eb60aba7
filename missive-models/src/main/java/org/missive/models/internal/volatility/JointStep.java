package org.missive.models.internal.volatility;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.chain.ChainNode;
import org.missive.core.internal.chain.MarkovBelief;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.ScalarBelief;

/**
 * One step of the level and its observation, with the level, its regime, κ and ω integrated out. It stands in a graph
 * of one step for the level's own fragments, and sends the layer above a site by moment matching. Each regime's {@link
 * VarianceIntegral} gives the moments of its log variance ℓ = κz + ω, and z, κ and ω move by their regression on ℓ.
 *
 * @param forecast the level before its step
 * @param noise null for a binary observation
 */
public record JointStep(
        Supplied<ScalarBelief> forecast,
        Supplied<double[]> observation,
        ControlledVariance step,
        @Nullable ControlledVariance noise)
        implements SiteFragment<JointStep.Match> {

    /**
     * The site, and the beliefs in what was integrated out.
     *
     * @param stepVariance the variance of a Gaussian step that would move the level's past as much
     */
    public record Match(
            Sites toAbove, double logEvidence, NormalMoments level, double stepVariance, Volatility volatility) {}

    @Override
    public List<Edge<?>> edges() {
        ChainNode<?, ?> above = step.above();
        return above == null
                ? List.of()
                : List.of(new Edge<>(
                        above, (state, inbox) -> state.get(this).toAbove().send(inbox, 1)));
    }

    @Override
    public Match initial() {
        return new Match(
                Sites.flat(1), 0, NormalMoments.ZERO, 1, step.nodes().prior.initial());
    }

    /** The share that makes the graph's total the evidence of expectation propagation. */
    @Override
    public double expectedLogFactor(State state) {
        double evidence = state.get(this).logEvidence();
        return step.above() == null ? evidence : evidence + above(state).divergenceFrom(cavity(state));
    }

    @Override
    public Match between(Match from, Match to, double share) {
        return new Match(
                from.toAbove.towards(to.toAbove, share), to.logEvidence, to.level, to.stepVariance, to.volatility);
    }

    @Override
    public boolean bounded() {
        return false;
    }

    @Override
    public Match refresh(State state) {
        Volatility prior = state.get(step.nodes().prior);
        ScalarBelief before = state.get(forecast);
        NormalMoments cavity = cavity(state);
        NormalMoments above = new NormalMoments(cavity.mean(), prior.narrowed(cavity.variance()));
        VarianceIntegral.Reading reading = new VarianceIntegral.Reading(
                new NormalMoments(before.mean(), before.sd() * before.sd()),
                state.get(observation)[0],
                noise == null ? Double.NaN : 1 / noise.precisions(state)[0],
                prior.floor());
        int count = prior.regimes();
        VarianceIntegral[] integrals = new VarianceIntegral[count];
        double[] logEvidences = new double[count];
        for (int k = 0; k < count; k++) {
            Control control = prior.controls()[k];
            integrals[k] = new VarianceIntegral(
                    reading, control.meanLog(above.mean()), control.varianceOfLog(above.mean(), above.variance()));
            logEvidences[k] = integrals[k].logEvidence;
        }
        double logEvidence = logEvidences[0];
        double[] shares = prior.shares();
        Transitions transitions = prior.transitions();
        if (count > 1) {
            MarkovBelief soft = prior.move(logEvidences, Volatility.Assignment.SOFT);
            MarkovBelief move = step.nodes().hard ? prior.move(logEvidences, Volatility.Assignment.HARD) : soft;
            logEvidence = soft.logNormalizer();
            shares = Volatility.sharesAt(move, 1);
            transitions = transitions.after(move);
        }
        Control[] controls = new Control[count];
        NormalMoments[] levels = new NormalMoments[count];
        NormalMoments[] aboves = new NormalMoments[count];
        double precision = 0;
        double stepShare = 0;
        for (int k = 0; k < count; k++) {
            Control control = prior.controls()[k];
            controls[k] = control.known()
                    ? control
                    : new Control(
                            integrals[k].regress(control.coupling(), above.mean(), shares[k]),
                            integrals[k].regress(control.offset(), 1, shares[k]));
            levels[k] = new NormalMoments(before.mean() + integrals[k].move, integrals[k].variance);
            aboves[k] = integrals[k].regress(above, control.coupling().mean());
            precision += shares[k] * integrals[k].precision;
            stepShare += shares[k] * integrals[k].stepShare;
        }
        Sites site = Sites.flat(1);
        if (step.above() != null) {
            // A surprise may widen the belief, and with one site that is safe until the cavity widens too.
            site.divide(0, mixture(aboves, shares), cavity, Double.NEGATIVE_INFINITY);
        }
        return new Match(
                site,
                logEvidence,
                mixture(levels, shares),
                stepShare / precision,
                new Volatility(controls, prior.floor(), shares, transitions));
    }

    private NormalMoments above(State state) {
        return NormalMoments.of(state.get(Objects.requireNonNull(step.above())), 1);
    }

    private NormalMoments cavity(State state) {
        return step.above() == null
                ? NormalMoments.ZERO
                : state.get(this).toAbove().cavity(0, above(state));
    }

    private static NormalMoments mixture(NormalMoments[] parts, double[] shares) {
        double mean = 0;
        for (int k = 0; k < parts.length; k++) {
            mean += shares[k] * parts[k].mean();
        }
        double variance = 0;
        for (int k = 0; k < parts.length; k++) {
            double gap = parts[k].mean() - mean;
            variance += shares[k] * (parts[k].variance() + gap * gap);
        }
        return new NormalMoments(mean, variance);
    }
}
