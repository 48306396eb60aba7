/** The loop that sweeps a factor graph to convergence, and the orders in which it may visit the nodes. */
@NullMarked
package org.missive.core.internal.schedule;

import org.jspecify.annotations.NullMarked;
