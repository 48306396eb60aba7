/** Expectation propagation between coefficients and variances. */
@NullMarked
package org.missive.core.internal.variance;

import org.jspecify.annotations.NullMarked;
