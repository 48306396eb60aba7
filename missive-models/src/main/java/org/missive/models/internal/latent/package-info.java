/** What the latent-variable models share: Gaussian components for new rows, first guesses, the search over components, and the saved format. */
package org.missive.models.internal.latent;
