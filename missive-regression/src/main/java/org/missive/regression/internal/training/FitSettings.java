package org.missive.regression.internal.training;

import org.jspecify.annotations.Nullable;
import org.missive.core.Progress;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Method;
import org.missive.regression.Rule;
import org.missive.regression.internal.prior.PriorChoice;

/** The options of a fit, resolved. */
public record FitSettings(
        Method method,
        @Nullable Rule rule,
        MethodOptions options,
        PriorChoice priors,
        @Nullable String weights,
        long seed,
        boolean leaveOneOut,
        Workers workers,
        Progress progress) {}
