/** Curves in lf() whose scores are integrated out. */
package org.missive.regression.internal.latent;
