/** Special functions, quadrature and the marginal distributions that results are made of. */
package org.missive.core.internal.math;
