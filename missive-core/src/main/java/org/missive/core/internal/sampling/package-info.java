/** Gibbs sampling on a factor graph. */
@NullMarked
package org.missive.core.internal.sampling;

import org.jspecify.annotations.NullMarked;
