/** The factor graph: nodes, fragments, and the state that a method keeps apart from them. */
package org.missive.core.internal.graph;
