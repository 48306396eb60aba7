/** A model as written: statements in loops, their expressions, and the data. The BUGS parser and the Java API both make one. */
@NullMarked
package org.missive.models.internal.program;

import org.jspecify.annotations.NullMarked;
