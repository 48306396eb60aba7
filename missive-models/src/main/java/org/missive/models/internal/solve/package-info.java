/** Runs a general model: starts, sweeps, restarts and integration, and the marginals and draws that follow. */
@NullMarked
package org.missive.models.internal.solve;

import org.jspecify.annotations.NullMarked;
