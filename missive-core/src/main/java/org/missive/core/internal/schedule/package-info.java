/** The loop that sweeps a factor graph to convergence, and the orders in which it may visit the nodes. */
package org.missive.core.internal.schedule;
