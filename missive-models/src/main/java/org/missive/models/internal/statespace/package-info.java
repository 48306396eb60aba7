/** Linear Gaussian state spaces: their fragments, their smoother and Kalman's filter. */
package org.missive.models.internal.statespace;
