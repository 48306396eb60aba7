package org.missive.regression.internal.posterior;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.regression.Fit;

/** Lets Missive's other modules see inside a {@link Fit} without exporting a way in. */
public final class FitAccess {
    private static volatile @Nullable Function<Fit, Fitted> opener;

    private FitAccess() {}

    /** Called by {@link Fit} as it loads, which is before any fit exists. */
    public static void grant(Function<Fit, Fitted> function) {
        opener = function;
    }

    public static Fitted open(Fit fit) {
        return Objects.requireNonNull(opener).apply(fit);
    }
}
