package org.missive.models.dynamics;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.node.ScalarBelief;

/** A tracker with all its priors settled, by the user or by the scale of a series. Layers count from 0 here. */
record Scheme(Tracker tracker, Scale scale) {
    static final ScalarBelief COEFFICIENT = new ScalarBelief(0, 1);
    private static final double FLOOR = 1e-10;
    private static final ScalarBelief VOLATILITY_STEP = new ScalarBelief(Math.log(0.01), 2);
    private static final ScalarBelief BINARY_STEP = new ScalarBelief(Math.log(0.1), 2);
    private static final double VAGUE = 3;

    /** The prior of a variance in each regime, and what is added to its mean square. */
    record Variance(List<Control> controls, double floor) {
        boolean known() {
            return controls.stream()
                    .allMatch(each -> each.coupling().sd() == 0 && each.offset().sd() == 0);
        }
    }

    Variance noise() {
        ScalarBelief prior = logVariance(tracker.priors.get("sigma"), dataVariance());
        return new Variance(List.of(new Control(Control.ZERO, prior)), prior.sd() == 0 ? 0 : floor(0));
    }

    Variance steps(int layer) {
        ScalarBelief usual = layer > 0 ? VOLATILITY_STEP : tracker.binary ? BINARY_STEP : dataVariance();
        boolean top = layer == tracker.layers - 1;
        List<Control> controls = new ArrayList<>();
        for (int k = 0; k < tracker.regimes(layer); k++) {
            controls.add(
                    top
                            ? new Control(Control.ZERO, logVariance(given("sd", layer, k), usual))
                            : new Control(
                                    Objects.requireNonNullElse(given("kappa", layer, k), new ScalarBelief(1, 0)),
                                    Objects.requireNonNullElse(given("omega", layer, k), usual)));
        }
        return new Variance(controls, top && new Variance(controls, 0).known() ? 0 : floor(layer));
    }

    /** The prior of a layer before the first step, less the centre. */
    ScalarBelief start(int layer) {
        ScalarBelief given = tracker.priors.get("start" + (layer + 1));
        if (given != null) {
            return new ScalarBelief(given.mean() - (layer == 0 ? scale.centre() : 0), given.sd());
        }
        return new ScalarBelief(0, layer == 0 ? scale.spread() : 1);
    }

    /** Whether anything but the states is to be learned. */
    boolean learns() {
        return tracker.order > 0
                || (!tracker.binary && !noise().known())
                || IntStream.range(0, tracker.layers)
                        .anyMatch(layer ->
                                tracker.regimes(layer) > 1 || !steps(layer).known());
    }

    private double floor(int layer) {
        return layer == 0 ? FLOOR * scale.step() * scale.step() : FLOOR;
    }

    private ScalarBelief dataVariance() {
        return new ScalarBelief(2 * Math.log(scale.step()) - 1, VAGUE);
    }

    private @Nullable ScalarBelief given(String stem, int layer, int regime) {
        ScalarBelief own = tracker.priors.get(Tracker.name(stem, layer, regime, true));
        return own != null ? own : tracker.priors.get(Tracker.name(stem, layer, regime, false));
    }

    private static ScalarBelief logVariance(@Nullable ScalarBelief logSd, ScalarBelief usual) {
        return logSd == null ? usual : new ScalarBelief(2 * logSd.mean(), 2 * logSd.sd());
    }
}
