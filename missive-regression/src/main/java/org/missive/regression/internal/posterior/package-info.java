/** A fitted model, and what is read from it: marginals, predictions and draws. */
package org.missive.regression.internal.posterior;
