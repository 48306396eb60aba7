/** The way in: from a table and formulas to a fit. */
@NullMarked
package org.missive.regression.internal.fit;

import org.jspecify.annotations.NullMarked;
