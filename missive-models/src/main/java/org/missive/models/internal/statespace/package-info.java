/** Linear Gaussian state spaces: their fragments, their smoother and Kalman's filter. */
@NullMarked
package org.missive.models.internal.statespace;

import org.jspecify.annotations.NullMarked;
