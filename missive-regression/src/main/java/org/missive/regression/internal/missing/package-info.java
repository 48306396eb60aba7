/** Predictors in mi() whose missing values are inferred. */
package org.missive.regression.internal.missing;
