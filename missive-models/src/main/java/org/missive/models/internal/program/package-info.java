/** A model as written: statements in loops, their expressions, and the data. The BUGS parser and the Java API both make one. */
package org.missive.models.internal.program;
