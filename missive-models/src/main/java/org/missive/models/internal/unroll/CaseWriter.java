package org.missive.models.internal.unroll;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.program.Support;
import org.missive.models.internal.term.Ints;
import org.missive.models.internal.term.Latent;

/**
 * Writes one case of a statement on the tape: one row, with a value for each unknown discrete entry that the row reads.
 * Those entries are its scope. They are found as they are met, so they may stand anywhere: in an index, a comparison or
 * a sum.
 */
final class CaseWriter extends Expander {
    private static final int MOST_SEGMENTS = 10;
    private static final Set<Op> COMPARISONS = Set.of(Op.STEP, Op.BELOW, Op.AT_MOST, Op.ABOVE, Op.AT_LEAST);

    private final Ancestry ancestry;
    private final Choices choices;
    private final Ints scope = new Ints();
    private final Ints picks = new Ints();
    private final Ints saved = new Ints();
    private final int[] @Nullable [] places;
    private final boolean[] checked;
    private @Nullable Definition child;
    private int childRow;
    private @Nullable Latent lastLatent;
    private int lastEntry;

    CaseWriter(ProgramLayout layout, Ancestry ancestry) {
        super(layout);
        this.ancestry = ancestry;
        this.choices = ancestry.choices();
        this.places = new int[layout.definitions().size()][];
        this.checked = new boolean[places.length];
    }

    Ints scope() {
        return scope;
    }

    void clearScope() {
        scope.truncate(0);
        picks.truncate(0);
    }

    /** Adds an entry to the scope, at one of its values, counted from 0. */
    void assume(int choice, int pick) {
        scope.add(choice);
        picks.add(pick);
    }

    /** The number of joint values of the scope. */
    int cases() {
        double cases = 1;
        for (int slot = 0; slot < scope.size(); slot++) {
            cases *= choices.size(scope.get(slot));
        }
        if (cases > Ancestry.MOST_VALUES) {
            throw bad("this reads " + scope.size() + " unknown discrete variables or more, with over "
                    + Ancestry.MOST_VALUES
                    + " joint values to sum over; let it read fewer, or give them continuous priors");
        }
        return (int) cases;
    }

    /** Gives the scope one of its joint values, with the last entry changing fastest. */
    void pick(int joint) {
        for (int slot = scope.size() - 1, rest = joint; slot >= 0; rest /= choices.size(scope.get(slot--))) {
            picks.set(slot, rest % choices.size(scope.get(slot)));
        }
    }

    /** Starts on a row whose parents need not be noted. */
    void beginQuietly(Definition definition, int row) {
        child = null;
        begin(definition, row);
    }

    /** Writes the roots that {@link LogDensities} expects, or a user's factor's inputs. */
    void write(Definition definition, int row) {
        beginQuietly(definition, row);
        Relation relation = definition.statement().relation();
        if (!(relation instanceof Relation.Drawn drawn)) {
            relation.expressions().forEach(this::emitAll);
            return;
        }
        Law law = drawn.law();
        for (int k = 0; k < definition.width(); k++) {
            int mark = tape.size();
            emitCell(definition.array(), definition.cell(row * definition.width() + k));
            if (!holds(mark, law.support())) {
                check(mark, law.support(), "a " + law.spelling() + " variable");
            }
        }
        child = definition.known(row) < definition.width() ? definition : null;
        childRow = row;
        if (!checked[definition.id()] || law.rank() > 0) {
            checkSizes(definition, drawn);
            checked[definition.id()] = true;
        }
        if (law == Law.CATEGORICAL) {
            writeWeights(drawn.parameters().get(0));
            return;
        }
        List<Law.Parameter> wanted = law.parameters();
        for (int i = 0; i < wanted.size(); i++) {
            writeParameter(drawn.parameters().get(i), wanted.get(i));
        }
        for (int i = 0; i < drawn.bounds().size(); i++) {
            requireKnown(drawn.bounds().get(i));
            emit(drawn.bounds().get(i), 0);
        }
        if (law == Law.UNIFORM || law == Law.PARETO) {
            drawn.parameters().subList(law == Law.PARETO ? 1 : 0, 2).forEach(this::requireKnown);
        } else if (law == Law.MULTINOMIAL) {
            writeTotal(drawn.parameters().get(0));
        }
    }

    private void requireKnown(Expr bound) {
        if (Double.isNaN(peek(bound, 0))) {
            throw bad(
                    "a bound may not depend on a continuous unknown; the nearest thing that works is to give that unknown a grid of values with dcat");
        }
    }

    void checkSizes(Definition definition, Relation.Drawn drawn) {
        Law law = drawn.law();
        int width = definition.width();
        int order = law.rank() == 2 ? (int) Math.round(Math.sqrt(width)) : width;
        if (width != (law.rank() == 0 ? 1 : law.rank() == 1 ? width : order * order)) {
            throw bad(law.spelling() + " defines " + (law.rank() == 0 ? "one number" : "a square matrix") + ", not "
                    + width + " cells; index the left side, in a loop if need be");
        }
        for (int i = 0; i < drawn.expressions().size(); i++) {
            int rank = i < law.parameters().size() ? law.parameters().get(i).rank() : 0;
            int[] expected = new int[order == 1 ? 0 : rank];
            Arrays.fill(expected, order);
            int[] found = extents.of(drawn.expressions().get(i));
            boolean anyLength = law.rank() == 0 && rank == 1;
            if (!(anyLength ? found.length <= 1 : Arrays.equals(found, expected))) {
                String name =
                        i < law.parameters().size() ? law.parameters().get(i).name() : "bound";
                throw bad("the " + name + " of " + law.spelling() + " must be "
                        + (anyLength ? "a vector" : Extents.describe(expected)) + ", not "
                        + Extents.describe(found) + "; check its indices");
            }
        }
    }

    private void writeParameter(Expr value, Law.Parameter parameter) {
        int length = parameter.rank() == 0 ? 1 : extents.length(value);
        for (int k = 0; k < length; k++) {
            int mark = tape.size();
            emit(value, k);
            if (!holds(mark, parameter.support())) {
                check(mark, parameter.support(), "the " + parameter.name());
            }
        }
    }

    private boolean holds(int mark, Support support) {
        return !tape.isKnown(mark) || support.holds(tape.operand(mark));
    }

    private void check(int mark, Support support, String what) {
        if (!holds(mark, support)) {
            throw bad(what + " must be " + support.description() + ", not " + Words.number(tape.operand(mark)));
        }
    }

    private void writeWeights(Expr weights) {
        double value = tape.operand(0);
        int count = extents.length(weights);
        if (value < layout.origin() || value >= layout.origin() + count) {
            throw bad("the categories run from " + layout.origin() + " to " + (layout.origin() + count - 1)
                    + ", so the value cannot be " + Words.number(value));
        }
        tape.truncate(0);
        emit(weights, (int) value - layout.origin());
        check(0, Support.NOT_NEGATIVE, "a weight");
        writeTotal(weights);
    }

    /** The shares of one Dirichlet variable add up to one, which keeps it conjugate. */
    private void writeTotal(Expr weights) {
        int count = extents.length(weights);
        int first = entry(weights, 0);
        Latent latent = lastLatent;
        int mark = tape.size();
        if (first >= 0
                && latent != null
                && latent.kind() == Latent.Kind.SIMPLEX
                && latent.width() == count
                && first % count == 0
                && entry(weights, count - 1) == first + count - 1
                && latent.equals(lastLatent)) {
            tape.known(1);
        } else {
            tape.apply(Op.SUM, mark, emitAll(weights));
        }
    }

    /** The entry that an expression is, or -1 if it is anything else. Its variable is then {@link #lastLatent()}. */
    int entry(Expr expression, int k) {
        int mark = tape.size();
        emit(expression, k);
        boolean leaf = tape.size() == mark + 1 && !tape.isKnown(mark);
        tape.truncate(mark);
        return leaf ? lastEntry : -1;
    }

    Latent lastLatent() {
        return Objects.requireNonNull(lastLatent);
    }

    @Override
    void unknown(Definition definer, int cell) {
        int offset = definer.array().offset(cell);
        if (definer.statement().relation() instanceof Relation.Equal equal) {
            inline(definer, equal.value(), offset);
            return;
        }
        int entry = ancestry.need(definer, offset);
        Latent latent = Objects.requireNonNull(definer.latent());
        if (child != null) {
            ancestry.link(definer, offset / definer.width(), child, childRow);
        }
        if (latent.kind() == Latent.Kind.DISCRETE) {
            int choice = latent.choices().get(entry);
            if (scope.indexOf(choice) < 0) {
                assume(choice, 0);
            }
            tape.known(choices.lowest(choice) + picks.get(scope.indexOf(choice)));
            return;
        }
        if (latent.inBranch() && latent.choices().get(entry) >= 0) {
            int slot = scope.indexOf(latent.choices().get(entry));
            if (slot < 0
                    || scope.size() > 1
                    || picks.get(slot) != latent.branchValues().get(entry)) {
                throw bad(
                        definer.array().label(cell)
                                + " lives in a branch and is read outside it; index it by the branch's selector, and by no other unknown");
            }
        }
        writeLeaf(definer, latent, entry);
    }

    private void writeLeaf(Definition definer, Latent latent, int entry) {
        int[] own = places[definer.id()];
        if (own == null) {
            own = new int[definer.rowCount() * definer.width()];
            places[definer.id()] = own;
        }
        if (tape.isLeaf(own[entry], definer.id(), entry)) {
            tape.again(own[entry]);
        } else {
            own[entry] = tape.size();
            tape.leaf(definer.id(), entry);
        }
        lastLatent = latent;
        lastEntry = entry;
    }

    private void inline(Definition definer, Expr value, int offset) {
        int[] own = definer.counters();
        int mark = saved.size();
        for (int counter : own) {
            saved.add(counters[counter]);
        }
        definer.bind(offset / definer.width(), counters);
        emit(value, offset % definer.width());
        for (int i = 0; i < own.length; i++) {
            counters[own[i]] = saved.get(mark + i);
        }
        saved.truncate(mark);
    }

    /** A short vector indexed by a comparison with a continuous unknown is the sum of its cells times indicators. */
    @Override
    void unlocated(Expr.Name name) {
        Expr index = name.indices().get(0);
        ModelArray array = array(name);
        int mark = tape.size();
        emit(index, 0);
        boolean compares = tape.uses(mark, COMPARISONS) && !tape.uses(mark, Set.of(Op.ROUND, Op.TRUNCATE));
        if (!compares || name.indices().size() > 1 || extents.length(index) > 1 || array.size() > MOST_SEGMENTS) {
            throw bad("an index of " + array.name()
                    + " depends on a continuous unknown; the nearest thing that works is an index drawn from dcat");
        }
        tape.truncate(mark);
        for (int cell = 0; cell < array.size(); cell++) {
            int term = tape.size();
            emit(Expr.apply(Op.EQUALS, index, new Expr.Literal(layout.origin() + cell)), 0);
            emitCell(array, cell);
            tape.apply(Op.MULTIPLY, term, 2);
        }
        tape.apply(Op.SUM, mark, array.size());
    }

    @Override
    boolean dropsZeros() {
        return scope.size() > 0;
    }
}
