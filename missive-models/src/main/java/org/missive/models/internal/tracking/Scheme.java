package org.missive.models.internal.tracking;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.models.internal.series.Scale;
import org.missive.models.internal.volatility.Control;
import org.missive.models.internal.volatility.Volatility;

/** A tracker with all its priors settled, by the user or by the scale of a series. Layers count from 0 here. */
record Scheme(TrackerSettings settings, Scale scale) {
    static final ScalarBelief COEFFICIENT = new ScalarBelief(0, 1);
    private static final double FLOOR = 1e-10; // the least variance, as a share of a typical step's
    private static final ScalarBelief VOLATILITY_STEP = new ScalarBelief(Math.log(0.01), 2);
    private static final ScalarBelief BINARY_STEP = new ScalarBelief(Math.log(0.1), 2);
    private static final double VAGUE = 3; // a prior standard deviation of a log variance

    /** Checks the settings and the series against each other. */
    static Scheme of(TrackerSettings settings, double[] series) {
        settings.checkPriors();
        for (int t = 0; t < series.length; t++) {
            settings.check(series[t], t);
        }
        if (settings.shape().binary()) {
            return new Scheme(settings, Scale.ofLabels(series));
        }
        return new Scheme(
                settings, settings.shape().orders().get(0) > 0 ? Scale.ofStationary(series) : Scale.ofWalk(series));
    }

    TrackerSettings.Shape shape() {
        return settings.shape();
    }

    TrackerSettings.Method method() {
        return settings.method();
    }

    /** The prior of the noise; null for binary observations. */
    @Nullable
    Volatility noise() {
        ScalarBelief prior = logVariance(settings.priors().get("sigma"), dataVariance());
        return shape().binary() ? null : Volatility.of(prior.sd() == 0 ? 0 : floor(0), Control.constant(prior));
    }

    /** The prior of the variance of a layer's steps. */
    Volatility steps(int layer) {
        ScalarBelief usual = layer > 0 ? VOLATILITY_STEP : shape().binary() ? BINARY_STEP : dataVariance();
        boolean top = layer == shape().layers() - 1;
        Control[] controls = new Control[shape().regimes().get(layer)];
        Arrays.setAll(
                controls,
                k -> top
                        ? Control.constant(logVariance(given("sd", layer, k), usual))
                        : new Control(
                                Objects.requireNonNullElse(given("kappa", layer, k), new ScalarBelief(1, 0)),
                                Objects.requireNonNullElse(given("omega", layer, k), usual)));
        return Volatility.of(top && Volatility.of(0, controls).known() ? 0 : floor(layer), controls);
    }

    /** The prior of a layer before the first step, less the centre. */
    ScalarBelief start(int layer) {
        ScalarBelief given = settings.priors().get("start" + (layer + 1));
        if (given != null) {
            return new ScalarBelief(given.mean() - (layer == 0 ? scale.centre() : 0), given.sd());
        }
        return new ScalarBelief(0, layer == 0 ? scale.spread() : 1);
    }

    /** Whether anything but the states is to be learned. */
    boolean learns() {
        return shape().hasLags()
                || Stream.concat(
                                Stream.ofNullable(noise()),
                                IntStream.range(0, shape().layers()).mapToObj(this::steps))
                        .anyMatch(prior -> prior.regimes() > 1 || !prior.known());
    }

    private double floor(int layer) {
        return layer == 0 ? FLOOR * scale.step() * scale.step() : FLOOR;
    }

    private ScalarBelief dataVariance() {
        return new ScalarBelief(2 * Math.log(scale.step()) - 1, VAGUE);
    }

    private @Nullable ScalarBelief given(String stem, int layer, int regime) {
        ScalarBelief own =
                settings.priors().get(TrackerSettings.name(stem, layer, regime, TrackerSettings.Naming.BY_REGIME));
        return own != null
                ? own
                : settings.priors().get(TrackerSettings.name(stem, layer, regime, TrackerSettings.Naming.PLAIN));
    }

    private static ScalarBelief logVariance(@Nullable ScalarBelief logSd, ScalarBelief usual) {
        return logSd == null ? usual : new ScalarBelief(2 * logSd.mean(), 2 * logSd.sd());
    }
}
