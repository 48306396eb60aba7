/** Draws from the exact posterior, guided by a fit, against which that fit is tested. */
@NullMarked
package org.missive.core.internal.exact;

import org.jspecify.annotations.NullMarked;
