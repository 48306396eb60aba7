/** Priors: the distributions that users can name, and the two default sets. */
package org.missive.regression.internal.prior;
