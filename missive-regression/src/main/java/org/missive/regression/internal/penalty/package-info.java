/** The priors of penalized coefficients, and the nodes and fragments that stand for them. */
package org.missive.regression.internal.penalty;
