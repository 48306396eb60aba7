/** Integration over hyperparameters, which makes the coefficients' posterior a mixture of Gaussians. */
package org.missive.core.internal.integration;
