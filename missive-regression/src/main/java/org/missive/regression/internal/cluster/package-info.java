/** Fits to rows that lie on other machines. It knows nothing of what runs them. */
@NullMarked
package org.missive.regression.internal.cluster;

import org.jspecify.annotations.NullMarked;
