/** Mixtures, principal and independent components, and hidden Markov models, each declared on the modelling API. */
@NullMarked
package org.missive.models.latent;

import org.jspecify.annotations.NullMarked;
