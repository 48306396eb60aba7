/** Predictors in mi() whose missing values are inferred. */
@NullMarked
package org.missive.regression.internal.missing;

import org.jspecify.annotations.NullMarked;
