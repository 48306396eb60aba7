package org.missive.models.internal.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.belief.Precisions;
import org.missive.models.internal.belief.Scalars;
import org.missive.models.internal.belief.Tallied;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Monomial;
import org.missive.models.internal.term.Tree;

/** Turns the expansions of one piece's expressions into moments of the nodes that hold their leaves. */
final class MomentCompiler {
    private final Wiring wiring;
    private final int cases;
    private final boolean kept;
    private final Map<Monomial.Part, Moment> made = new HashMap<>();
    private double work;

    /** Takes whether the belief should keep the dependence between Gaussian entries that the piece reads together. */
    MomentCompiler(Wiring wiring, int cases, boolean kept) {
        this.wiring = wiring;
        this.cases = cases;
        this.kept = kept;
    }

    /** Roughly the operations in one pass over all the moments made so far. */
    double work() {
        return work;
    }

    Polynomial sum(List<Monomial> monomials) {
        work += monomials.size() * (cases + 20.0);
        return Polynomial.of(monomials.stream()
                .map(monomial -> new Polynomial.Term(
                        List.of(monomial.coefficient()),
                        monomial.parts().stream().map(this::of).toList()))
                .toList());
    }

    PredictorMoments form(List<Monomial> monomials) {
        return new PredictorMoments(product(monomials, monomials));
    }

    PolynomialProduct product(List<Monomial> first, List<Monomial> second) {
        boolean square = first == second;
        List<Polynomial.Term> pairs = new ArrayList<>();
        for (int i = 0; i < first.size(); i++) {
            for (int j = square ? i : 0; j < second.size(); j++) {
                List<double[]> coefficients = List.of(
                        Columns.of(square && i != j ? 2 : 1),
                        first.get(i).coefficient(),
                        second.get(j).coefficient());
                pairs.add(new Polynomial.Term(coefficients, pair(first.get(i), second.get(j))));
            }
        }
        work += pairs.size() * (cases + 20.0);
        Polynomial one = sum(first);
        return new PolynomialProduct(one, square ? one : sum(second), Polynomial.of(pairs));
    }

    private List<Moment> pair(Monomial first, Monomial second) {
        List<Monomial.Part> rest = new ArrayList<>(second.parts());
        List<Moment> factors = new ArrayList<>();
        for (Monomial.Part part : first.parts()) {
            Moment shared = null;
            for (int i = 0; i < rest.size() && shared == null; i++) {
                Moment product = dependent(part, rest.get(i));
                shared = product == null ? null : new PolynomialProduct.Shared(product, of(part), of(rest.remove(i)));
            }
            factors.add(shared == null ? of(part) : shared);
        }
        rest.forEach(part -> factors.add(of(part)));
        return List.copyOf(factors);
    }

    /** The product of two parts, or null if they are independent. */
    private @Nullable Moment dependent(Monomial.Part first, Monomial.Part second) {
        if (first instanceof Monomial.Curve one && second instanceof Monomial.Curve other) {
            return one.leaf().equals(other.leaf())
                    ? of(new Monomial.Curve(one.leaf(), one.function().times(other.function())))
                    : null;
        }
        return of(first) instanceof FieldMean one && of(second) instanceof FieldMean other ? tie(one, other) : null;
    }

    /** The product of two Gaussian entries, or null if their nodes differ. */
    @Nullable
    FieldProduct tie(FieldMean one, FieldMean other) {
        if (!one.node().equals(other.node())) {
            return null;
        }
        one.node().tie(one.places(), other.places(), kept);
        return new FieldProduct(one, other);
    }

    FieldMean gaussian(Tree leaf) {
        return (FieldMean) of(new Monomial.Plain((Tree.Leaf) leaf));
    }

    private Moment of(Monomial.Part part) {
        Moment moment = made.get(part);
        if (moment == null) {
            moment = make(part);
            made.put(part, moment);
        }
        return moment;
    }

    private Moment make(Monomial.Part part) {
        if (part instanceof Monomial.Quadratic quadratic) {
            return product(quadratic.first(), quadratic.second());
        }
        if (part instanceof Monomial.Exponential exponential) {
            return wiring.guard(new ExponentialMoment(form(exponential.exponent())));
        }
        Tree.Leaf leaf = ((Monomial.OfLeaf) part).leaf();
        Unknown<?, ?> node = wiring.node(leaf.latent());
        if (node instanceof Field field) {
            return new FieldMean(field, field.places(leaf), cases);
        }
        if (part instanceof Monomial.Curve curve) {
            return curve((Scalars) node, curve);
        }
        if (part instanceof Monomial.Logarithm && node instanceof Precisions wishart) {
            return new NodeStatistic(
                    wishart,
                    Arrays.stream(leaf.entries()).map(wishart::logDeterminant).toArray(),
                    cases);
        }
        return new NodeStatistic((Tallied<?>) node, leaf.entries(), cases);
    }

    private Moment curve(Scalars node, Monomial.Curve curve) {
        Scalars.Statistic statistic = recognize(curve.function(), curve.leaf());
        if (statistic == null) {
            work += curve.function().uniform() ? 0 : 5.0 * cases;
            return new CurveMoment(node, curve, cases);
        }
        int first = node.read(statistic);
        return new NodeStatistic(
                node,
                Arrays.stream(curve.leaf().entries())
                        .map(entry -> first + entry)
                        .toArray(),
                cases);
    }

    private static Scalars.@Nullable Statistic recognize(Tree function, Tree.Leaf x) {
        if (function.equals(x)) {
            return Scalars.Statistic.VALUE;
        }
        if (function.equals(x.log())) {
            return Scalars.Statistic.LOG;
        }
        if (function.equals(x.times(x)) || function.equals(Tree.call(Op.POWER, x, Tree.of(2)))) {
            return Scalars.Statistic.SQUARE;
        }
        boolean complement = function.equals(Tree.of(1).minus(x).log())
                || function.equals(Tree.of(1).plus(x.apply(Op.NEGATE)).log());
        return complement ? Scalars.Statistic.LOG_COMPLEMENT : null;
    }
}
