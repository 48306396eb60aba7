/** Fits that take their rows a batch at a time, and keep only the sums of their messages. */
package org.missive.regression.internal.stream;
