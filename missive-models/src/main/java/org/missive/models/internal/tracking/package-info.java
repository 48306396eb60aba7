/** The graph of a tracker, and its two runs: over a whole series, and one step at a time. */
package org.missive.models.internal.tracking;
