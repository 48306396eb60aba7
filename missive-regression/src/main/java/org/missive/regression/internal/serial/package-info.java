/** Errors that are an autoregression: the order of rows in their series, and the fragments of such rows. */
@NullMarked
package org.missive.regression.internal.serial;

import org.jspecify.annotations.NullMarked;
