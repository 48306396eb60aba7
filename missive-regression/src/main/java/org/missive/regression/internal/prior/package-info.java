/** Priors: the distributions that users can name, and the two default sets. */
@NullMarked
package org.missive.regression.internal.prior;

import org.jspecify.annotations.NullMarked;
