/** The fragments of series whose variances drift and switch. Each serves a whole series and a single step alike. */
package org.missive.models.internal.volatility;
