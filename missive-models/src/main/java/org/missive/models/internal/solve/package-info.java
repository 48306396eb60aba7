/** Runs a general model: starts, sweeps, restarts and integration, and the marginals and draws that follow. */
package org.missive.models.internal.solve;
