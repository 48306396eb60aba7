package org.missive.regression.internal.posterior;

import java.util.Collections;
import java.util.Map;
import org.missive.core.Marginal;
import org.missive.regression.Fit;

/** The one implementation of {@link Fit}. Its package is exported to Missive's own modules alone. */
public final class FittedModel extends Fit {
    private final Fitted fitted;
    private final Map<String, Marginal> parameters;

    public FittedModel(Fitted fitted) {
        this.fitted = fitted;
        parameters = Collections.unmodifiableMap(Marginals.of(fitted));
    }

    public static FittedModel of(Fit fit) {
        return (FittedModel) fit;
    }

    public Fitted fitted() {
        return fitted;
    }

    public FitView view() {
        return fitted;
    }

    @Override
    public Map<String, Marginal> parameters() {
        return parameters;
    }
}
