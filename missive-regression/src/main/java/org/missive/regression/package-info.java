/** Regression from a formula: {@link org.missive.regression.Missive} fits, and a {@link org.missive.regression.Fit} is the result. */
@NullMarked
package org.missive.regression;

import org.jspecify.annotations.NullMarked;
