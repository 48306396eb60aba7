package org.missive.models.internal.unroll;

import java.util.List;
import org.missive.models.internal.term.Latent;

/** A model as columns: its statements' pieces, its Gaussian mixtures, and the unknowns that they read. */
public record Unrolled(
        ProgramLayout layout,
        List<Factor> factors,
        List<GaussianMixtureRows> mixtureRows,
        List<Latent> latents,
        Choices choices) {
    /** The rows of one statement that the data bear on. */
    public record Factor(Definition definition, List<Piece> pieces, Scopes scopes) {}
}
