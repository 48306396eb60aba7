/** Integration over hyperparameters, which makes the coefficients' posterior a mixture of Gaussians. */
@NullMarked
package org.missive.core.internal.integration;

import org.jspecify.annotations.NullMarked;
