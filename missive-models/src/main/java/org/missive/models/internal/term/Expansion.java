package org.missive.models.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.models.internal.program.Op;

/**
 * Multiplies an expression out into {@link Monomial}s, taking logarithms of products apart. This is the test of
 * conjugacy: what expands has exact messages, and what gives null is left to quadrature.
 */
public final class Expansion {
    /** The most terms in a linear predictor, whose variance takes every pair of them. */
    public static final int MOST_TERMS = 1000;

    private Expansion() {}

    public static @Nullable List<Monomial> of(Tree tree) {
        List<Monomial> expanded = byForm(tree);
        if (expanded != null) {
            return expanded;
        }
        Set<Tree.Leaf> leaves = tree.leaves();
        Tree.Leaf leaf = leaves.iterator().next();
        return leaves.size() == 1 && leaf.latent().kind() == Latent.Kind.SCALAR
                ? single(new Monomial.Curve(leaf, tree))
                : null;
    }

    /** The expansion, if it has a mean and a variance in closed form. */
    public static @Nullable List<Monomial> polynomial(Tree tree) {
        List<Monomial> expanded = of(tree);
        return expanded != null
                        && expanded.size() <= MOST_TERMS
                        && expanded.stream().allMatch(Monomial::polynomial)
                ? expanded
                : null;
    }

    /** The expansion, if it is a linear function of Gaussian entries. */
    public static @Nullable List<Monomial> linear(Tree tree) {
        List<Monomial> expanded = polynomial(tree);
        return expanded != null && expanded.stream().allMatch(Monomial::linear) ? expanded : null;
    }

    private static @Nullable List<Monomial> byForm(Tree tree) {
        if (tree instanceof Tree.Known known) {
            return tree.is(0) ? List.of() : List.of(new Monomial(known.values(), List.of()));
        }
        if (tree instanceof Tree.Leaf leaf) {
            Latent.Kind kind = leaf.latent().kind();
            return kind == Latent.Kind.GAUSSIAN || kind == Latent.Kind.WISHART
                    ? single(new Monomial.Plain(leaf))
                    : null;
        }
        if (tree instanceof Tree.Pair pair) {
            List<Monomial> first = polynomial(pair.first());
            List<Monomial> second = pair.first().equals(pair.second()) ? first : polynomial(pair.second());
            return first == null || second == null ? null : single(new Monomial.Quadratic(first, second));
        }
        if (!(tree instanceof Tree.Call call)) {
            return null;
        }
        Tree first = call.part(0);
        return switch (call.op()) {
            case ADD, SUM -> sum(call.parts());
            case SUBTRACT -> sum(List.of(first, call.part(1).times(-1)));
            case NEGATE -> of(first.times(-1));
            case MEAN ->
                of(Tree.call(Op.SUM, call.parts()).times(1.0 / call.parts().size()));
            case MULTIPLY, PRODUCT -> product(call.parts());
            case DIVIDE -> of(first.times(Tree.call(Op.POWER, call.part(1), Tree.of(-1))));
            case SQRT -> power(first, Tree.of(0.5));
            case POWER -> power(first, call.part(1));
            case LOG -> logarithm(first);
            case EXP -> exponential(first);
            case LOG_DETERMINANT -> logDeterminant(call.parts());
            default -> null;
        };
    }

    private static List<Monomial> single(Monomial.Part part) {
        return List.of(new Monomial(Columns.of(1), List.of(part)));
    }

    private static @Nullable List<Monomial> sum(List<Tree> terms) {
        List<Monomial> all = new ArrayList<>();
        for (Tree term : terms) {
            List<Monomial> expanded = of(term);
            if (expanded == null) {
                return null;
            }
            all.addAll(expanded);
        }
        return merged(all);
    }

    /** Adds up the monomials that have the same parts. */
    public static List<Monomial> merged(List<Monomial> monomials) {
        Map<List<Monomial.Part>, double[]> byParts = new LinkedHashMap<>();
        monomials.forEach(monomial -> byParts.merge(monomial.parts(), monomial.coefficient(), Columns::plus));
        return byParts.entrySet().stream()
                .map(entry -> new Monomial(entry.getValue(), entry.getKey()))
                .toList();
    }

    private static @Nullable List<Monomial> product(List<Tree> factors) {
        List<Monomial> product = List.of(new Monomial(Columns.of(1), List.of()));
        for (Tree factor : factors) {
            List<Monomial> expanded = of(factor);
            if (expanded == null || (long) expanded.size() * product.size() > 10L * MOST_TERMS) {
                return null;
            }
            List<Monomial> next = new ArrayList<>();
            for (Monomial left : product) {
                for (Monomial right : expanded) {
                    List<Monomial.Part> parts = new ArrayList<>(left.parts());
                    if (!right.parts().stream().allMatch(part -> join(parts, part))) {
                        return null;
                    }
                    next.add(new Monomial(Columns.times(left.coefficient(), right.coefficient()), parts));
                }
            }
            product = next;
        }
        return product;
    }

    /** Multiplies some parts by one more, unless it cannot be made independent of them. */
    private static boolean join(List<Monomial.Part> parts, Monomial.Part more) {
        for (int i = 0; i < parts.size(); i++) {
            Monomial.Part part = parts.get(i);
            Monomial.Part both = null;
            if (part instanceof Monomial.Curve one
                    && more instanceof Monomial.Curve other
                    && one.leaf().equals(other.leaf())) {
                both = new Monomial.Curve(one.leaf(), one.function().times(other.function()));
            } else if (part instanceof Monomial.Exponential one && more instanceof Monomial.Exponential other) {
                both = new Monomial.Exponential(merged(Stream.concat(one.exponent().stream(), other.exponent().stream())
                        .toList()));
            } else if (part.leaves().anyMatch(one -> more.leaves().anyMatch(other -> dependent(one, other)))) {
                return false;
            }
            if (both != null) {
                parts.remove(i);
                return join(parts, both);
            }
        }
        return parts.add(more);
    }

    private static boolean dependent(Tree.Leaf one, Tree.Leaf other) {
        return one.latent().kind() == Latent.Kind.SCALAR
                ? one.equals(other)
                : one.latent().equals(other.latent());
    }

    private static @Nullable List<Monomial> power(Tree base, Tree exponent) {
        if (base.isCall(Op.EXP)) {
            return exponential(base.part(0).times(exponent));
        }
        if (base instanceof Tree.Known) {
            return exponential(base.log().times(exponent));
        }
        if (!(exponent instanceof Tree.Known)) {
            return null;
        }
        if (base.isCall(Op.POWER) || base.isCall(Op.SQRT)) {
            Tree inner = base.isCall(Op.SQRT) ? Tree.of(0.5) : base.part(1);
            return (base.part(0) instanceof Tree.Leaf leaf && nonNegative(leaf))
                            || base.part(0).isCall(Op.EXP)
                    ? of(Tree.call(Op.POWER, base.part(0), inner.times(exponent)))
                    : null;
        }
        if (base.isCall(Op.MULTIPLY) || base.isCall(Op.DIVIDE)) {
            Tree second = Tree.call(Op.POWER, base.part(1), base.isCall(Op.DIVIDE) ? exponent.times(-1) : exponent);
            return of(Tree.call(Op.POWER, base.part(0), exponent).times(second));
        }
        boolean scalar = base.leaves().size() == 1
                && base.leaves().iterator().next().latent().kind() == Latent.Kind.SCALAR;
        return exponent.is(2) && !scalar ? byForm(new Tree.Pair(base, base)) : null;
    }

    private static boolean nonNegative(Tree.Leaf leaf) {
        return leaf.latent().kind() == Latent.Kind.SCALAR
                && Arrays.stream(leaf.entries()).allMatch(entry -> leaf.latent().lower(entry) >= 0);
    }

    /** Whether an expression is never negative, so that its logarithm can stand alone. */
    private static boolean positive(Tree tree) {
        if (tree instanceof Tree.Known known) {
            return Arrays.stream(known.values()).allMatch(value -> value >= 0);
        }
        return !(tree instanceof Tree.Leaf leaf) || leaf.latent().kind() == Latent.Kind.SIMPLEX || nonNegative(leaf);
    }

    private static @Nullable List<Monomial> logarithm(Tree of) {
        if (of instanceof Tree.Leaf leaf) {
            return leaf.latent().kind() == Latent.Kind.SIMPLEX ? single(new Monomial.Logarithm(leaf)) : null;
        }
        if (!(of instanceof Tree.Call call) || (call.op() != Op.EXP && !positive(call.part(0)))) {
            return null;
        }
        Tree first = call.part(0);
        return switch (call.op()) {
            case EXP -> of(first);
            case SQRT -> of(first.log().times(0.5));
            case POWER ->
                first instanceof Tree.Call
                                && !first.isCall(Op.EXP)
                                && first.leaves().size() == 1
                        ? null
                        : of(first.log().times(call.part(1)));
            case DIVIDE -> of(first.log().minus(call.part(1).log()));
            case MULTIPLY, PRODUCT ->
                call.parts().stream().allMatch(Expansion::positive)
                        ? sum(call.parts().stream().map(Tree::log).toList())
                        : null;
            default -> null;
        };
    }

    private static @Nullable List<Monomial> exponential(Tree of) {
        List<Monomial> terms = polynomial(of);
        if (terms == null || terms.stream().anyMatch(term -> term.parts().size() > 1)) {
            return null;
        }
        List<Monomial> linear = terms.stream().filter(Monomial::linear).toList();
        List<Monomial.Part> parts = new ArrayList<>();
        for (Monomial term : terms) {
            if (!term.linear() && term.parts().get(0) instanceof Monomial.Curve curve) {
                Tree power = curve.function().times(new Tree.Known(term.coefficient()));
                join(
                        parts,
                        new Monomial.Curve(curve.leaf(), power.isCall(Op.LOG) ? power.part(0) : power.apply(Op.EXP)));
            }
        }
        if (linear.stream().anyMatch(term -> !term.parts().isEmpty())) {
            parts.add(new Monomial.Exponential(linear));
            return List.of(new Monomial(Columns.of(1), parts));
        }
        double[] known = linear.stream().map(Monomial::coefficient).reduce(Columns.of(0), Columns::plus);
        return List.of(new Monomial(Arrays.stream(known).map(Math::exp).toArray(), parts));
    }

    private static @Nullable List<Monomial> logDeterminant(List<Tree> entries) {
        if (wholeMatrix(entries) && entries.get(0) instanceof Tree.Leaf first) {
            return single(new Monomial.Logarithm(first));
        }
        for (int side = 0; side < 2 && entries.stream().allMatch(entry -> entry.isCall(Op.MULTIPLY)); side++) {
            int shared = side;
            Tree scale = entries.get(0).part(shared);
            if (entries.stream().allMatch(entry -> entry.part(shared).equals(scale))) {
                Tree rest = Tree.call(
                        Op.LOG_DETERMINANT,
                        entries.stream().map(entry -> entry.part(1 - shared)).toList());
                return of(scale.log().times(Math.sqrt(entries.size())).plus(rest));
            }
        }
        return null;
    }

    /** Whether some trees are the entries of one Wishart matrix in each row, in order. */
    public static boolean wholeMatrix(List<Tree> entries) {
        if (!(entries.get(0) instanceof Tree.Leaf first)
                || first.latent().kind() != Latent.Kind.WISHART
                || first.latent().width() != entries.size()) {
            return false;
        }
        return IntStream.range(0, entries.size())
                .allMatch(k -> entries.get(k) instanceof Tree.Leaf leaf
                        && leaf.latent().equals(first.latent())
                        && leaf.entries().length == first.entries().length
                        && IntStream.range(0, leaf.entries().length)
                                .allMatch(row -> leaf.entry(row) == first.entry(row) + k
                                        && first.entry(row) % entries.size() == 0));
    }
}
