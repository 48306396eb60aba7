package org.missive.regression.internal.posterior;

import org.missive.core.internal.graph.State;
import org.missive.regression.internal.graph.RowTotals;

/**
 * One Gaussian of the coefficients' mixture.
 *
 * @param beliefs the coefficients' belief and the hyperparameters' that it goes with; never changed
 */
public record Component(double weight, State beliefs, RowTotals totals) {}
