/** Models that no formula describes: declared in Java with {@link org.missive.models.general.Model}, or read from the BUGS language with {@link org.missive.models.general.BugsModel}. */
@NullMarked
package org.missive.models.general;

import org.jspecify.annotations.NullMarked;
