/** The arithmetic of priors and penalties that favour zeros. */
@NullMarked
package org.missive.core.internal.shrinkage;

import org.jspecify.annotations.NullMarked;
