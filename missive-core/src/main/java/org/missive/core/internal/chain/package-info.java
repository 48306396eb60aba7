/** Nodes that hold a whole series, and find its marginals in time linear in its length. */
package org.missive.core.internal.chain;
