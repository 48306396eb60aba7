package org.missive.models.internal.term;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** A known column times parts that are independent under the beliefs, so that its mean is the product of theirs. */
public record Monomial(double[] coefficient, List<Part> parts) {
    /** Something whose mean a belief can give. */
    public sealed interface Part {
        /** The leaves that it reads. */
        Stream<Tree.Leaf> leaves();
    }

    /** A part that reads one leaf. */
    public sealed interface OfLeaf extends Part {
        Tree.Leaf leaf();

        @Override
        default Stream<Tree.Leaf> leaves() {
            return Stream.of(leaf());
        }
    }

    /** A Gaussian entry, or an entry of a Wishart matrix. */
    public record Plain(Tree.Leaf leaf) implements OfLeaf {}

    /** Any function of one scalar entry. */
    public record Curve(Tree.Leaf leaf, Tree function) implements OfLeaf {}

    /** The log of a Dirichlet share, or the log determinant of the Wishart matrix that starts at the leaf. */
    public record Logarithm(Tree.Leaf leaf) implements OfLeaf {}

    /** The exponential of a linear function of Gaussian entries. */
    public record Exponential(List<Monomial> exponent) implements Part {
        @Override
        public Stream<Tree.Leaf> leaves() {
            return exponent.stream().flatMap(Monomial::leaves);
        }
    }

    /** The product of two polynomials, which may read the same entries. */
    public record Quadratic(List<Monomial> first, List<Monomial> second) implements Part {
        @Override
        public Stream<Tree.Leaf> leaves() {
            return Stream.concat(first.stream(), second.stream()).flatMap(Monomial::leaves);
        }
    }

    public Stream<Tree.Leaf> leaves() {
        return parts.stream().flatMap(Part::leaves);
    }

    /** Whether it is known, or a known multiple of one Gaussian entry. */
    public boolean linear() {
        return parts.isEmpty() || (parts.size() == 1 && polynomial() && parts.get(0) instanceof Plain);
    }

    /** Whether it holds only Gaussian entries and functions of scalar ones, whose covariances the beliefs can give. */
    public boolean polynomial() {
        return parts.stream()
                .allMatch(part -> part instanceof Curve
                        || (part instanceof Plain plain && plain.leaf().latent().kind() == Latent.Kind.GAUSSIAN));
    }

    /** Reports each two Gaussian variables whose beliefs it needs to be independent. */
    public void separations(BiConsumer<Latent, Latent> apart) {
        List<Latent> earlier = new ArrayList<>();
        for (Part part : parts) {
            if (part instanceof Quadratic quadratic) {
                quadratic.first().forEach(inner -> inner.separations(apart));
                quadratic.second().forEach(inner -> inner.separations(apart));
            }
            List<Latent> own = part.leaves()
                    .map(Tree.Leaf::latent)
                    .filter(latent -> latent.kind() == Latent.Kind.GAUSSIAN)
                    .distinct()
                    .toList();
            earlier.forEach(one -> own.forEach(other -> apart.accept(one, other)));
            earlier.addAll(own);
        }
    }
}
