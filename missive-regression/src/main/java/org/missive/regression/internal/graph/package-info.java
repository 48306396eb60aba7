/** The factor graph that a model compiles to. */
@NullMarked
package org.missive.regression.internal.graph;

import org.jspecify.annotations.NullMarked;
