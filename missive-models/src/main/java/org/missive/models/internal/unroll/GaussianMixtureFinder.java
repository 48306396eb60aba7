package org.missive.models.internal.unroll;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.program.Statement;
import org.missive.models.internal.program.Support;
import org.missive.models.internal.program.Symbol;
import org.missive.models.internal.term.Expansion;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.term.Tree;

/** Tries to read one statement as a {@link GaussianMixtureRows}. */
final class GaussianMixtureFinder {
    private static final int FEWEST_ROWS = 8; // below this the general factors are as quick

    private final Definition definition;
    private final CaseWriter writer;
    private final Ancestry ancestry;
    private final Symbol rowCounter;
    private final int rows;
    private final int rowsInside;
    private final Set<Expr.Name> selectorNames = new LinkedHashSet<>();
    private int[] selectors = {};
    private int components = 1;

    private GaussianMixtureFinder(Definition definition, CaseWriter writer, Ancestry ancestry) {
        this.definition = definition;
        this.writer = writer;
        this.ancestry = ancestry;
        this.rowCounter = definition.statement().loops().get(0).counter();
        this.rows = definition.rows().extents()[0];
        this.rowsInside = definition.rowCount() / rows;
    }

    /** Null if it is not one. Nothing else may read the statement's array, so that its missing cells can be left out. */
    static @Nullable GaussianMixtureRows find(Definition definition, CaseWriter writer, Ancestry ancestry) {
        Statement statement = definition.statement();
        int loops = statement.loops().size();
        boolean fits = statement.law() == Law.GAUSSIAN
                ? definition.width() == 1 && loops <= 2
                : statement.law() == Law.VECTOR_GAUSSIAN && loops == 1;
        if (!fits
                || loops == 0
                || definition.rowCount() == 0
                || definition.rows().extents()[0] < FEWEST_ROWS
                || statement.relation().expressions().size() > 2
                || !statement.branch().isEmpty()) {
            return null;
        }
        return new GaussianMixtureFinder(definition, writer, ancestry)
                .read(statement.relation().expressions());
    }

    private @Nullable GaussianMixtureRows read(List<Expr> parameters) {
        parameters.forEach(parameter -> parameter.visit(this::noteSelector));
        List<Expr> shared = new ArrayList<>(parameters);
        Expr scores = definition.statement().law() == Law.GAUSSIAN ? splitProduct(shared) : null;
        if (selectorNames.size() > 1
                || shared.stream().anyMatch(part -> counters(part).contains(rowCounter))) {
            return null;
        }
        double[] data = data();
        if (data == null
                || (!selectorNames.isEmpty()
                        && !findSelectors(selectorNames.iterator().next()))) {
            return null;
        }
        writer.clearScope();
        writer.beginQuietly(definition, 0);
        writer.checkSizes(definition, (Relation.Drawn) definition.statement().relation());
        List<Tree> sharedTrees = trees(shared, components * rowsInside, at -> at % rowsInside, at -> at / rowsInside);
        List<Tree> scoreTrees = scores == null
                ? List.of()
                : trees(List.of(scores), rows * components, at -> at / components * rowsInside, at -> at % components);
        if (sharedTrees == null || scoreTrees == null) {
            return null;
        }
        GaussianMixtureRows mixture = new GaussianMixtureRows(
                definition, data, rowsInside * definition.width(), components, selectors, sharedTrees, scoreTrees);
        return conjugate(mixture) ? mixture : null;
    }

    private void noteSelector(Expr part) {
        if (part instanceof Expr.Name name
                && name.counters().equals(Set.of(rowCounter))
                && name.indices().stream().allMatch(Repeats::arithmetic)
                && writer.layout.array(name.symbol()).definitions().stream().anyMatch(Ancestry::isDiscrete)) {
            selectorNames.add(name);
        }
    }

    /** The counters that an expression reads other than through the selector. */
    private Set<Symbol> counters(Expr expression) {
        return selectorNames.isEmpty()
                ? expression.counters()
                : expression
                        .replace(selectorNames.iterator().next(), new Expr.Literal(0))
                        .counters();
    }

    /** If the mean has an inner product with a vector of the row's own, moves the other side to the end of the list and returns that vector. */
    private @Nullable Expr splitProduct(List<Expr> shared) {
        Expr mean = shared.get(0);
        List<Expr> terms = mean instanceof Expr.Apply sum && sum.op() == Op.ADD
                ? sum.arguments()
                : List.of(mean, new Expr.Literal(0));
        for (int term = 0; term < 2; term++) {
            for (int side = 0;
                    side < 2 && terms.get(term) instanceof Expr.Apply product && product.op() == Op.INNER_PRODUCT;
                    side++) {
                if (counters(product.arguments().get(side)).equals(Set.of(rowCounter))) {
                    shared.set(0, terms.get(1 - term));
                    shared.add(product.arguments().get(1 - side));
                    return product.arguments().get(side);
                }
            }
        }
        return null;
    }

    private double @Nullable [] data() {
        double[] values = definition.array().values();
        int cells = definition.rowCount() * definition.width();
        boolean inOrder = cells == values.length
                && IntStream.range(0, cells).allMatch(offset -> definition.cell(offset) == offset);
        double[] data = inOrder
                ? values
                : IntStream.range(0, cells)
                        .mapToDouble(offset -> values[definition.cell(offset)])
                        .toArray();
        long missing = Arrays.stream(data).filter(Double::isNaN).count();

        // Outside a mixture, a vector's missing cells are better kept jointly Gaussian with its mean.
        boolean usable = (definition.statement().law() == Law.GAUSSIAN || !selectorNames.isEmpty())
                ? missing < cells
                : missing == 0;
        return usable && Arrays.stream(data).noneMatch(Double::isInfinite) ? data : null;
    }

    private boolean findSelectors(Expr.Name name) {
        selectors = new int[rows];
        Choices choices = ancestry.choices();
        for (int row = 0; row < rows; row++) {
            writer.beginQuietly(definition, row * rowsInside);
            ModelArray array = writer.array(name);
            int cell = writer.locate(name, 0);
            Definition definer = cell < 0 ? null : array.definer(cell);
            if (definer == null
                    || !Ancestry.isDiscrete(definer)
                    || !Double.isNaN(array.value(cell))
                    || (row == 0 && writer.extents.length(name) != 1)) {
                return false;
            }
            selectors[row] = ancestry.choice(definer, array.offset(cell));
            if (choices.size(selectors[row]) != choices.size(selectors[0])
                    || choices.lowest(selectors[row]) != choices.lowest(selectors[0])) {
                return false;
            }
        }
        components = choices.size(selectors[0]);
        return true;
    }

    /** The trees of some expressions over some cases, if they have one shape and read no other discrete unknown. */
    private @Nullable List<Tree> trees(
            List<Expr> expressions, int cases, IntUnaryOperator rowOf, IntUnaryOperator componentOf) {
        Shapes shapes = new Shapes();
        for (int at = 0; at < cases; at++) {
            int row = rowOf.applyAsInt(at);
            writer.clearScope();
            if (selectors.length > 0) {
                writer.assume(selectors[row / rowsInside], componentOf.applyAsInt(at));
            }
            writer.beginQuietly(definition, row);
            expressions.forEach(writer::emitAll);
            if (writer.scope().size() > Math.min(1, selectors.length)) {
                return null;
            }
            shapes.add(writer.tape, at, -1);
        }
        List<Piece> pieces = shapes.pieces(writer.layout);
        return pieces.size() == 1 ? pieces.get(0).roots() : null;
    }

    private static boolean conjugate(GaussianMixtureRows mixture) {
        List<Tree> shared = mixture.shared();
        int means = mixture.full() ? mixture.columns() : 1;
        if (!shared.subList(0, means).stream()
                .allMatch(mean -> mean instanceof Tree.Known known
                        ? Arrays.stream(known.values()).allMatch(Double::isFinite)
                        : is(mean, Latent.Kind.GAUSSIAN))) {
            return false;
        }
        if (mixture.full()) {
            List<Tree> precision = shared.subList(means, shared.size());
            return Expansion.wholeMatrix(precision)
                    || (Tree.call(Op.LOG_DETERMINANT, precision) instanceof Tree.Known known
                            && Arrays.stream(known.values()).allMatch(Double::isFinite));
        }
        boolean positive = shared.get(1) instanceof Tree.Known known
                ? Arrays.stream(known.values()).allMatch(Support.POSITIVE::holds)
                : is(shared.get(1), Latent.Kind.SCALAR);
        List<Tree> loadings = shared.subList(2, shared.size());
        Set<Latent> left = latents(loadings);
        Set<Latent> right = latents(mixture.scores());
        return positive
                && Stream.concat(loadings.stream(), mixture.scores().stream())
                        .allMatch(tree -> is(tree, Latent.Kind.GAUSSIAN))
                && left.size() <= 1
                && right.size() <= 1
                && Collections.disjoint(latents(shared), right);
    }

    private static Set<Latent> latents(List<Tree> trees) {
        return trees.stream()
                .flatMap(tree -> tree.leaves().stream())
                .map(Tree.Leaf::latent)
                .collect(Collectors.toSet());
    }

    private static boolean is(Tree tree, Latent.Kind kind) {
        return tree instanceof Tree.Leaf leaf && leaf.latent().kind() == kind;
    }
}
