package org.missive.regression.internal.training;

import org.jspecify.annotations.Nullable;
import org.missive.regression.Factorization;

/** The options that only some methods take, each null unless it was given. */
public record MethodOptions(
        @Nullable Factorization factorization,
        @Nullable Integer chains,
        @Nullable Integer draws) {}
