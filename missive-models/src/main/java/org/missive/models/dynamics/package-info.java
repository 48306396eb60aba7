/** Dynamical models: a series and its volatility, filtered, smoothed and forecast. Start from {@link org.missive.models.dynamics.Tracker}, or from {@link org.missive.models.dynamics.StateSpace} for vectors. */
@NullMarked
package org.missive.models.dynamics;

import org.jspecify.annotations.NullMarked;
