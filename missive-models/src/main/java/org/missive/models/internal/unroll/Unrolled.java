package org.missive.models.internal.unroll;

import java.util.List;
import org.missive.models.internal.term.Latent;

/** A model as columns: its statements' pieces, its crowds, and the unknowns that they read. */
public record Unrolled(Layout layout, List<Factor> factors, List<Crowd> crowds, List<Latent> latents, Choices choices) {
    /** The rows of one statement that the data bear on. */
    public record Factor(Definition definition, List<Piece> pieces, Scopes scopes) {}
}
