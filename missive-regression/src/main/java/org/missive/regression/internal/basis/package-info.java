/** Bases for smooth terms. */
@NullMarked
package org.missive.regression.internal.basis;

import org.jspecify.annotations.NullMarked;
