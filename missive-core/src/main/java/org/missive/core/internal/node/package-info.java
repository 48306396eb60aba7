/** The kinds of node, each with its inbox and its belief. */
@NullMarked
package org.missive.core.internal.node;

import org.jspecify.annotations.NullMarked;
