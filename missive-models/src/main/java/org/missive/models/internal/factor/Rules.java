package org.missive.models.internal.factor;

import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.missive.core.internal.rule.RowRule;
import org.missive.core.internal.util.Workers;

/**
 * How each variable's factor is treated, by the variable's name.
 *
 * @param factorized the factors that tie nothing together in the belief
 * @param points the variables that get a point estimate
 * @param sited the factors that a row rule other than the variational one stands in for
 */
public record Rules(
        Predicate<String> factorized,
        Set<String> points,
        Map<String, RowRule> sited,
        boolean loopy,
        long seed,
        Workers workers) {}
