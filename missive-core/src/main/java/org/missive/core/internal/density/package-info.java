/** Response distributions, each the log density of one row as a function of its linear predictor. */
package org.missive.core.internal.density;
