package org.missive.regression.internal.term;

import java.util.Set;
import java.util.function.Consumer;
import org.missive.regression.Method;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * What a penalized term is frozen on.
 *
 * @param linear the labels of the predictor's linear terms, which a smooth must not repeat
 */
public record TermContext(TrainingRows rows, Set<String> linear, Method method, Consumer<String> notes) {}
