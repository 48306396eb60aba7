/** The fragments that stand for rows of data. */
@NullMarked
package org.missive.core.internal.likelihood;

import org.jspecify.annotations.NullMarked;
