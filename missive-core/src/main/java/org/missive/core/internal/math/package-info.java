/** Special functions, quadrature and the marginal distributions that results are made of. */
@NullMarked
package org.missive.core.internal.math;

import org.jspecify.annotations.NullMarked;
