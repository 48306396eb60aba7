package org.missive.models.internal.factor;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.density.ComplementaryLogLog;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Logit;
import org.missive.core.internal.density.Poisson;
import org.missive.core.internal.density.Probit;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Expansion;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.term.LogDensities;
import org.missive.models.internal.term.Monomial;
import org.missive.models.internal.term.Tree;
import org.missive.models.internal.unroll.Definition;
import org.missive.models.internal.unroll.Piece;

/**
 * A piece's log density, sorted by how its mean can be found. It is worked out before the nodes are made, since it
 * decides which Gaussian variables must be in different ones.
 *
 * @param known the terms that read no continuous unknown
 * @param exact the terms whose means have closed forms
 * @param link a likelihood of the regression engine
 * @param rest what is left for quadrature
 * @param customInputs the expressions whose means a user's fragment reads
 */
record SortedLogDensity(
        Piece piece,
        double[] known,
        List<Monomial> exact,
        @Nullable Link link,
        @Nullable Rest rest,
        List<List<Monomial>> customInputs) {
    /** A density of the regression engine, with its predictor and its data. */
    record Link(Density density, List<Monomial> predictor, double[] responses, double[] trials) {}

    /** A log factor whose inputs are some predictors and then some scalars. */
    record Rest(Tree logFactor, List<List<Monomial>> predictors, List<Tree.Leaf> scalars) {}

    static SortedLogDensity of(Definition definition, Piece piece) {
        Relation relation = definition.statement().relation();
        double[] nothing = Columns.of(0);
        if (relation instanceof Relation.Custom) {
            return new SortedLogDensity(
                    piece,
                    nothing,
                    List.of(),
                    null,
                    null,
                    piece.roots().stream()
                            .map(root -> customInput(definition, root))
                            .toList());
        }
        if (relation instanceof Relation.Scored scored) {
            return sorted(definition, piece, List.of(new Tree.Opaque(scored.logFactor(), piece.roots()).folded()));
        }
        Relation.Drawn drawn = (Relation.Drawn) relation;
        Link link = link(drawn, piece.roots());
        return link != null
                ? new SortedLogDensity(piece, nothing, List.of(), link, null, List.of())
                : sorted(definition, piece, LogDensities.of(drawn, piece.roots(), definition.width()));
    }

    private static List<Monomial> customInput(Definition definition, Tree root) {
        List<Monomial> expanded = Expansion.of(root);
        if (expanded == null) {
            throw new BadInputException(
                    definition.statement().place(),
                    "an input's mean has no closed form; pass sums and products of Gaussian variables, their squares and exponentials, and functions of one scalar, or use a likelihood instead");
        }
        return expanded;
    }

    private static @Nullable Link link(Relation.Drawn drawn, List<Tree> roots) {
        Law law = drawn.law();
        Tree trials = law == Law.BINOMIAL ? roots.get(2) : Tree.of(1);
        if (!drawn.bounds().isEmpty()
                || !(roots.get(0) instanceof Tree.Known responses)
                || !(trials instanceof Tree.Known counts)
                || !(roots.get(1) instanceof Tree.Call mean)) {
            return null;
        }
        boolean binomial = (law == Law.BINOMIAL || law == Law.BERNOULLI)
                && Tree.call(Op.AT_MOST, responses, counts).is(1);
        Density density = switch (mean.op()) {
            case ILOGIT -> binomial ? new Logit() : null;
            case PHI -> binomial ? new Probit() : null;
            case ICLOGLOG -> binomial ? new ComplementaryLogLog() : null;
            case EXP -> law == Law.POISSON ? new Poisson() : null;
            default -> null;
        };
        List<Monomial> predictor = density == null ? null : Expansion.polynomial(mean.part(0));
        if (density == null || predictor == null || !hasGaussian(mean)) {
            return null;
        }
        // A log link that also reads scalars may well have an exact mean.
        boolean exact =
                law == Law.POISSON && !predictor.stream().allMatch(Monomial::linear) && Expansion.of(mean) != null;
        return exact ? null : new Link(density, predictor, responses.values(), counts.values());
    }

    private static boolean hasGaussian(Tree tree) {
        return tree.leaves().stream().anyMatch(leaf -> leaf.latent().kind() == Latent.Kind.GAUSSIAN);
    }

    private static SortedLogDensity sorted(Definition definition, Piece piece, List<Tree> terms) {
        List<Monomial> exact = new ArrayList<>();
        List<Tree> rest = new ArrayList<>();
        for (Tree term : terms) {
            List<Monomial> expanded = Expansion.of(term);
            if (expanded == null) {
                rest.add(term);
            } else {
                exact.addAll(expanded);
            }
        }
        Map<Boolean, List<Monomial>> byKnown = Expansion.merged(exact).stream()
                .collect(Collectors.partitioningBy(monomial -> monomial.parts().isEmpty()));
        double[] known = Objects.requireNonNull(byKnown.get(true)).stream()
                .map(Monomial::coefficient)
                .reduce(Columns.of(0), Columns::plus);
        List<Monomial> unknown = Objects.requireNonNull(byKnown.get(false));
        SortedLogDensity reduction = new SortedLogDensity(
                piece, known, unknown, null, rest.isEmpty() ? null : rest(definition, piece, rest), List.of());
        reduction.check(definition);
        return reduction;
    }

    private void check(Definition definition) {
        for (int at = 0; at < known.length; at++) {
            if (!Double.isFinite(known[at]) && !(piece.gated() && known[at] < 0)) {
                throw impossible(definition, at);
            }
        }
        for (Monomial monomial : exact) {
            for (int at = 0; at < monomial.coefficient().length; at++) {
                if (!Double.isFinite(monomial.coefficient()[at])) {
                    throw impossible(definition, at);
                }
            }
        }
    }

    private BadInputException impossible(Definition definition, int at) {
        Law law = definition.statement().law();
        String remedy = law != null && law.rank() > 0
                ? "check that matrices are symmetric and positive definite, that degrees of freedom are at least their order, and that counts add up"
                : "check that the value lies within the distribution's range and bounds, and that what it is computed from is finite";
        return new BadInputException(
                definition.place(piece.rows()[at]), "the density here is zero, infinite or not a number; " + remedy);
    }

    private static Rest rest(Definition definition, Piece piece, List<Tree> terms) {
        Tree sum = terms.stream().reduce(Tree.of(0), Tree::plus);
        String place = definition.place(piece.rows()[0]);
        for (Tree.Leaf leaf : sum.leaves()) {
            if (leaf.latent().kind() == Latent.Kind.SIMPLEX || leaf.latent().kind() == Latent.Kind.WISHART) {
                String remedy = leaf.latent().kind() == Latent.Kind.SIMPLEX
                        ? "as the whole weights of dcat or dmulti; to use single shares, give them dbeta priors"
                        : "as the whole precision of dmnorm, the rate of dwish, or in what nothing observed depends on";
                throw new BadInputException(place, leaf.latent().statement().name() + " is covered only " + remedy);
            }
        }
        List<Tree.Leaf> scalars = sum.leaves().stream()
                .filter(leaf -> leaf.latent().kind() == Latent.Kind.SCALAR)
                .toList();
        List<Tree> predictors = predictors(sum, Expansion::linear);
        List<Tree> entries = predictors(sum, tree -> tree instanceof Tree.Leaf ? Expansion.linear(tree) : null);
        predictors = entries.size() < predictors.size() ? entries : predictors;
        if (predictors.size() + scalars.size() > Quadrature.MOST_INPUTS) {
            predictors = predictors(sum, Expansion::polynomial);
            scalars = sum.bind(predictors).leaves().stream().toList();
        }
        if (predictors.size() + scalars.size() > Quadrature.MOST_INPUTS) {
            throw new BadInputException(
                    place,
                    "this is not conjugate and depends on " + (predictors.size() + scalars.size())
                            + " unknowns, while quadrature takes at most " + Quadrature.MOST_INPUTS
                            + "; a linear function of up to " + Expansion.MOST_TERMS
                            + " dnorm variables counts as one, so give them dnorm priors");
        }
        List<Tree> inputs = Stream.concat(predictors.stream(), scalars.stream()).toList();
        return new Rest(
                sum.bind(inputs),
                predictors.stream()
                        .map(tree -> Objects.requireNonNull(Expansion.polynomial(tree)))
                        .toList(),
                scalars);
    }

    /** The largest subtrees that read Gaussian entries and that an expansion accepts. */
    private static List<Tree> predictors(Tree tree, Function<Tree, @Nullable List<Monomial>> expansion) {
        if (!hasGaussian(tree)) {
            return List.of();
        }
        return expansion.apply(tree) != null
                ? List.of(tree)
                : tree.parts().stream()
                        .flatMap(part -> predictors(part, expansion).stream())
                        .distinct()
                        .toList();
    }

    /** Whether a predictor that is not Gaussian is treated as if it were, so that the objective is no bound. */
    boolean matchesMoments() {
        return predictors().anyMatch(monomial -> !monomial.linear());
    }

    private Stream<Monomial> predictors() {
        return Stream.concat(
                link == null ? Stream.empty() : link.predictor().stream(),
                rest == null ? Stream.empty() : rest.predictors().stream().flatMap(List::stream));
    }

    void separations(BiConsumer<Latent, Latent> apart) {
        Stream.of(exact.stream(), predictors(), customInputs.stream().flatMap(List::stream))
                .flatMap(some -> some)
                .forEach(monomial -> monomial.separations(apart));
    }
}
