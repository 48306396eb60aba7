package org.missive.regression.internal.posterior;

import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.Scope;

/** What to draw. */
public record Sampling(
        int count, long seed, boolean groups, @Nullable Frame at, Scope scope, boolean missing) {}
