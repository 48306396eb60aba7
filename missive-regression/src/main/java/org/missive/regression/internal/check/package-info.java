/** Tests a fit against the exact posterior. */
@NullMarked
package org.missive.regression.internal.check;

import org.jspecify.annotations.NullMarked;
