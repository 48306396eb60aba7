/** The factor graph: nodes, fragments, and the state that a method keeps apart from them. */
@NullMarked
package org.missive.core.internal.graph;

import org.jspecify.annotations.NullMarked;
