/** Curves in lf() whose scores are integrated out. */
@NullMarked
package org.missive.regression.internal.latent;

import org.jspecify.annotations.NullMarked;
