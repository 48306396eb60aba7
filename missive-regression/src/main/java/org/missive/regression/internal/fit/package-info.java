/** From a table and a formula to a fitted model. */
@NullMarked
package org.missive.regression.internal.fit;

import org.jspecify.annotations.NullMarked;
