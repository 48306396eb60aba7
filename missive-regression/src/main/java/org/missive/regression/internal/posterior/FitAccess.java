package org.missive.regression.internal.posterior;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.regression.Fit;

/** Lets Missive's other modules see inside a {@link Fit} without exporting a way in. */
public final class FitAccess {
    private static volatile @Nullable Function<Fit, Fitted> opener;

    private static volatile @Nullable Function<Fitted, Fit> wrapper;

    private FitAccess() {}

    /** Called by {@link Fit} as it loads, which is before any fit exists. */
    public static void grant(Function<Fit, Fitted> open, Function<Fitted, Fit> wrap) {
        opener = open;
        wrapper = wrap;
    }

    /** The exported face of a result. */
    public static Fit wrap(Fitted fitted) {
        try {
            MethodHandles.publicLookup().ensureInitialized(Fit.class);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
        return Objects.requireNonNull(wrapper).apply(fitted);
    }

    public static Fitted open(Fit fit) {
        return Objects.requireNonNull(opener).apply(fit);
    }
}
