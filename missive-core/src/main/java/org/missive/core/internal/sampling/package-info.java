/** Gibbs sampling on a factor graph. */
package org.missive.core.internal.sampling;
