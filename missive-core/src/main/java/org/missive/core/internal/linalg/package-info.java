/** Symmetric matrices with a block-arrow pattern, and their factorization. Matrices are flat and row-major. */
package org.missive.core.internal.linalg;
