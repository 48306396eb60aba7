/** The priors of penalized coefficients, and the nodes and fragments that stand for them. */
@NullMarked
package org.missive.regression.internal.penalty;

import org.jspecify.annotations.NullMarked;
