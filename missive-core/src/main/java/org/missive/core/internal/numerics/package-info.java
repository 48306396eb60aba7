/** Step lengths and finite differences, for every loop and optimizer. */
@NullMarked
package org.missive.core.internal.numerics;

import org.jspecify.annotations.NullMarked;
