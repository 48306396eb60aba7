/** Symmetric matrices with a block-arrow pattern, and their factorization. Matrices are flat and row-major. */
@NullMarked
package org.missive.core.internal.linalg;

import org.jspecify.annotations.NullMarked;
