package org.missive.models.internal.tracking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.missive.core.Marginal;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.models.internal.volatility.Control;
import org.missive.models.internal.volatility.NormalMoments;
import org.missive.models.internal.volatility.Volatility;

/**
 * All that a filter carries from one step to the next.
 *
 * @param layers from the level up
 * @param noise null for binary observations
 */
public record FilterState(
        List<FilterState.Layer> layers, @Nullable Volatility noise) {
    /** An explosive autoregression stops growing through a gap at this multiple of a step's variance. */
    private static final double LOST = 1e12;

    /** A layer's last values, and the variance of its steps. */
    record Layer(Lags lags, Volatility volatility) {}

    /** The priors. */
    static FilterState of(Scheme scheme) {
        List<Layer> layers = new ArrayList<>();
        for (int layer = 0; layer < scheme.shape().layers(); layer++) {
            layers.add(new Layer(
                    Lags.first(scheme.start(layer), scheme.shape().orders().get(layer)), scheme.steps(layer)));
        }
        return new FilterState(layers, scheme.noise());
    }

    /** These states, with the parameters that other beliefs have learned. */
    FilterState withParametersOf(FilterState fitted) {
        List<Layer> mixed = new ArrayList<>();
        for (int i = 0; i < layers.size(); i++) {
            Layer other = fitted.layers.get(i);
            mixed.add(new Layer(layers.get(i).lags.withCoefficientsOf(other.lags), other.volatility.rewound()));
        }
        return new FilterState(mixed, fitted.noise);
    }

    /** The beliefs one step on, with nothing observed: each layer takes a step of its mean variance. */
    FilterState predicted() {
        List<Layer> next = new ArrayList<>(layers);
        NormalMoments above = NormalMoments.ZERO;
        for (int i = layers.size() - 1; i >= 0; i--) {
            Lags lags = layers.get(i).lags;
            Volatility volatility = layers.get(i).volatility.predicted();
            double step = volatility.meanVariance(above.mean(), above.variance());
            NormalMoments forecast = lags.forecast();
            double variance = forecast.variance() + step;
            above = new NormalMoments(
                    forecast.mean(),
                    i == 0 ? variance : layers.get(i - 1).volatility.narrowed(variance));
            boolean lost = !lags.isWalk() && !(forecast.variance() < LOST * step);
            next.set(i, new Layer(lost ? lags : lags.advanced(above, step, /* learning= */ false), volatility));
        }
        return new FilterState(next, noise);
    }

    StepSummary snapshot(double centre) {
        return new StepSummary(this, centre);
    }

    /** The beliefs in all parameters, by name, in the data's units. */
    Map<String, Marginal> parameters() {
        Map<String, Marginal> all = new LinkedHashMap<>();
        if (noise != null) {
            all.put("sigma", moments(noise.controls()[0].offset()).standardDeviation());
        }
        for (int i = 0; i < layers.size(); i++) {
            Lags lags = layers.get(i).lags;
            for (int lag = 1; lag <= lags.means().length && !lags.isWalk(); lag++) {
                all.put(
                        "ar" + (i == 0 ? "" : i + 1) + "[" + lag + "]",
                        lags.coefficient(lag).marginal());
            }
            Volatility volatility = layers.get(i).volatility;
            int count = volatility.regimes();
            for (int k = 0; k < count; k++) {
                Control control = volatility.controls()[k];
                if (i == layers.size() - 1) {
                    all.put(
                            TrackerSettings.name("sd", i, k, TrackerSettings.Naming.among(count)),
                            moments(control.offset()).standardDeviation());
                } else {
                    all.put(
                            TrackerSettings.name("omega", i, k, TrackerSettings.Naming.among(count)),
                            moments(control.offset()).marginal());
                    all.put(
                            TrackerSettings.name("kappa", i, k, TrackerSettings.Naming.among(count)),
                            moments(control.coupling()).marginal());
                }
            }
            for (int k = 0; k < count * count && count > 1; k++) {
                all.put(
                        "transition" + (i + 1) + "[" + (k / count + 1) + "," + (k % count + 1) + "]",
                        volatility.transitions().marginal(k / count, k % count));
            }
        }
        return Collections.unmodifiableMap(all);
    }

    private static NormalMoments moments(ScalarBelief belief) {
        return new NormalMoments(belief.mean(), belief.sd() * belief.sd());
    }
}
