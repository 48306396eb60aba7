/** Columns, and the one layer that reads them. */
@NullMarked
package org.missive.data.internal;

import org.jspecify.annotations.NullMarked;
