/** The arithmetic of priors and penalties that favour zeros. */
package org.missive.core.internal.shrinkage;
