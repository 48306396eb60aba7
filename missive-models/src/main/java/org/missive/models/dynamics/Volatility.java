package org.missive.models.dynamics;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.ScalarBelief;

/**
 * The filter's side of a {@link ControlledVariance}: the same messages, for one step. What the last step left stays
 * fixed as the prior through every iteration, so that the observation counts once.
 */
final class Volatility {
    final Control[] controls;
    final double floor;
    final double[] shares;
    final Transitions transitions;
    final Control[] priors;
    private final double[] earlier;
    private final double[] forecast;
    private final VarianceMessage message = new VarianceMessage();

    Volatility(List<Control> controls, double floor, double[] shares, double[] counts) {
        this.controls = controls.toArray(Control[]::new);
        this.priors = this.controls.clone();
        this.floor = floor;
        this.shares = shares;
        this.transitions = new Transitions(counts);
        this.earlier = shares.clone();
        this.forecast = shares.clone();
    }

    /** Beliefs that no data have yet informed. */
    static Volatility of(Scheme.Variance prior) {
        int regimes = prior.controls().size();
        return new Volatility(
                prior.controls(),
                prior.floor(),
                Vectors.filled(regimes, 1.0 / regimes),
                Transitions.prior(regimes).counts());
    }

    /** Moves on to the next step. */
    void begin() {
        System.arraycopy(controls, 0, priors, 0, controls.length);
        if (shares.length > 1) {
            System.arraycopy(shares, 0, earlier, 0, shares.length);
            for (int to = 0; to < shares.length; to++) {
                forecast[to] = 0;
                for (int from = 0; from < shares.length; from++) {
                    forecast[to] += earlier[from] * transitions.mean(from, to);
                }
            }
            System.arraycopy(forecast, 0, shares, 0, shares.length);
        }
    }

    /** The greatest E κ² of any regime. */
    double strongestCoupling() {
        double strongest = 0;
        for (Control control : controls) {
            ScalarBelief coupling = control.coupling();
            strongest = Math.max(strongest, coupling.mean() * coupling.mean() + coupling.sd() * coupling.sd());
        }
        return strongest;
    }

    /** The mean variance, given the moments of the layer above. */
    double meanVariance(double mean, double variance) {
        double sum = 0;
        for (int k = 0; k < shares.length; k++) {
            sum += shares[k] * Control.exp(controls[k].meanLog(mean) + 0.5 * controls[k].varianceOfLog(mean, variance));
        }
        return sum;
    }

    /** The inverse of the mean precision, which is the variance that messages use. */
    double messageVariance(double mean, double variance) {
        double sum = 0;
        for (int k = 0; k < shares.length; k++) {
            sum += shares[k] * controls[k].precision(mean, variance);
        }
        return 1 / sum;
    }

    /** Starts the regimes from how well each explains a forecast error, since iterations confirm where they start. */
    void anticipate(double squaredError, double otherVariance, double mean) {
        if (shares.length > 1) {
            for (int k = 0; k < shares.length; k++) {
                double total = otherVariance + Control.exp(controls[k].meanLog(mean));
                shares[k] = -0.5 * (Math.log(total) + squaredError / total);
            }
            normalize(false);
        }
    }

    /** Updates the regimes, offsets and couplings from the residual's mean square and the layer above. */
    void learn(double square, double mean, double variance, boolean hard) {
        if (shares.length > 1) {
            for (int k = 0; k < shares.length; k++) {
                shares[k] = -controls[k].energy(square + floor, mean, variance);
            }
            normalize(hard);
        }
        for (int k = 0; k < shares.length; k++) {
            if (priors[k].offset().sd() > 0) {
                from(controls[k].offset())
                        .add(shares[k], (square + floor) * controls[k].coupledPrecision(mean, variance), 1, 0);
                controls[k] = new Control(controls[k].coupling(), message.posterior(priors[k].offset()));
            }
            if (priors[k].coupling().sd() > 0) {
                from(controls[k].coupling())
                        .add(shares[k], (square + floor) * controls[k].offsetPrecision(), mean, variance);
                controls[k] = new Control(message.posterior(priors[k].coupling()), controls[k].offset());
            }
        }
    }

    /** The message to the layer above, whose search starts at that layer's moments. */
    VarianceMessage toAbove(double square, double mean, double variance) {
        message.restart(mean, variance);
        for (int k = 0; k < shares.length; k++) {
            ScalarBelief coupling = controls[k].coupling();
            message.add(
                    shares[k],
                    (square + floor) * controls[k].offsetPrecision(),
                    coupling.mean(),
                    coupling.sd() * coupling.sd());
        }
        return message;
    }

    /** Counts the move between regimes, and returns this factor's share of the step's free energy. */
    double finish(double square, double mean, double variance) {
        double sum = 0;
        for (int k = 0; k < shares.length; k++) {
            sum += Control.divergence(controls[k].offset(), priors[k].offset())
                    + Control.divergence(controls[k].coupling(), priors[k].coupling());
            if (shares[k] > 0) {
                sum += shares[k]
                        * (controls[k].energy(square + floor, mean, variance) + Math.log(shares[k] / forecast[k]));
            }
        }
        if (shares.length > 1) {
            double[] moves = new double[shares.length * shares.length];
            Arrays.setAll(moves, k -> {
                int from = k / shares.length;
                int to = k % shares.length;
                return shares[to] * earlier[from] * transitions.mean(from, to) / forecast[to];
            });
            Vectors.addScaled(transitions.counts(), 1, moves);
        }
        return sum;
    }

    private VarianceMessage from(ScalarBelief belief) {
        return message.restart(belief.mean(), belief.sd() * belief.sd());
    }

    /** Turns the log likelihoods that the shares hold into probabilities, and returns the log evidence. */
    double normalize(boolean hard) {
        int best = 0;
        for (int k = 0; k < shares.length; k++) {
            shares[k] += Math.log(forecast[k]);
            best = shares[k] > shares[best] ? k : best;
        }
        double top = shares[best];
        for (int k = 0; k < shares.length; k++) {
            shares[k] = k == best ? 1 : Math.exp(shares[k] - top);
        }
        double total = Vectors.sum(shares);
        for (int k = 0; k < shares.length; k++) {
            shares[k] = !hard ? shares[k] / total : k == best ? 1 : 0;
        }
        return top + Math.log(total);
    }
}
