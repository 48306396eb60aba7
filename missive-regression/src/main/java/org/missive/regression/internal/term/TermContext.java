package org.missive.regression.internal.term;

import java.util.Set;
import java.util.function.Consumer;
import org.missive.data.internal.Frame;
import org.missive.regression.Method;

/**
 * What a penalized term is frozen on.
 *
 * @param linear the labels of the predictor's linear terms, which a smooth must not repeat
 */
public record TermContext(Frame frame, Set<String> linear, Method method, Consumer<String> notes) {}
