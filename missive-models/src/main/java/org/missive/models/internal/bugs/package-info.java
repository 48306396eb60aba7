/** Reads the BUGS language, and data as JSON or as an R dump. */
@NullMarked
package org.missive.models.internal.bugs;

import org.jspecify.annotations.NullMarked;
