/** The support vector classifier: a contest for each pair of classes, and its optimum. */
@NullMarked
package org.missive.regression.internal.classifier;

import org.jspecify.annotations.NullMarked;
