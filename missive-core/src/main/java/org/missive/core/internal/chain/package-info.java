/** Nodes that hold a whole series, and find its marginals in time linear in its length. */
@NullMarked
package org.missive.core.internal.chain;

import org.jspecify.annotations.NullMarked;
