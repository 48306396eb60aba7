/** A fitted model, and what is read from it: marginals, predictions and draws. */
@NullMarked
package org.missive.regression.internal.posterior;

import org.jspecify.annotations.NullMarked;
