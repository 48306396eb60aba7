/** From a frozen model and its rows to a factor graph: the one way, for a table, a stream, a cluster and a check. */
package org.missive.regression.internal.compile;
