package org.missive.models.internal.solve;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets the report and the command line see inside a posterior, which exports none of this. */
public final class PosteriorAccess {
    private static volatile @Nullable Function<Object, Summaries> reader;

    private PosteriorAccess() {}

    /** Called once, as the exported class is loaded. */
    public static void provide(Function<Object, Summaries> provided) {
        reader = provided;
    }

    public static Summaries summaries(Object posterior) {
        return Objects.requireNonNull(reader).apply(posterior);
    }
}
