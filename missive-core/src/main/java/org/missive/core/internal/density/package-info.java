/** Response distributions, each the log density of one row as a function of its linear predictor. */
@NullMarked
package org.missive.core.internal.density;

import org.jspecify.annotations.NullMarked;
