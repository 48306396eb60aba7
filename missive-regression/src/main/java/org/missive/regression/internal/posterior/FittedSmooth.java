package org.missive.regression.internal.posterior;

import java.util.List;
import org.missive.regression.Smooth;
import org.missive.regression.internal.graph.Nodes;

/** The implementation of {@link Smooth}. */
public record FittedSmooth(Fitted fitted, Nodes.Curve curve) implements Smooth {
    public static List<FittedSmooth> of(Fitted fitted) {
        return fitted.nodes().curves().stream()
                .map(curve -> new FittedSmooth(fitted, curve))
                .toList();
    }

    @Override
    public String name() {
        return curve.name();
    }

    @Override
    public double edf() {
        double edf = 0;
        for (int k = 0; k < curve.term().free().size(); k++) {
            edf += fitted.priors().aliased().contains(curve.place().model() + k) ? 0 : 1;
        }
        for (Component component : fitted.posterior().components()) {
            edf += component.weight() * curve.penalty().effectiveDegrees(component.beliefs());
        }
        return edf;
    }

    @Override
    public String toString() {
        return name();
    }
}
