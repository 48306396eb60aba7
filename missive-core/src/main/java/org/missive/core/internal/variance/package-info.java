/** Expectation propagation between coefficients and variances. */
package org.missive.core.internal.variance;
