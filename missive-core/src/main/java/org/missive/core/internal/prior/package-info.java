/** The fragments that are priors, and those that confine a belief. */
@NullMarked
package org.missive.core.internal.prior;

import org.jspecify.annotations.NullMarked;
