/** Errors that are an autoregression: the order of rows in their series, and the fragments of such rows. */
package org.missive.regression.internal.serial;
