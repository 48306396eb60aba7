package org.missive.models.internal.unroll;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.program.Symbol;
import org.missive.models.internal.term.Ints;
import org.missive.models.internal.term.Latent;

/**
 * The unknown cells that something observed depends on. Only these are inferred: the rest, such as missing responses
 * and forecasts, are drawn afterwards, which leaves the evidence as it is and keeps their spread right.
 */
final class Ancestry {
    /** The most joint values of the discrete entries that one row reads. */
    static final int MOST_VALUES = 1 << 16;

    private final ProgramLayout layout;
    private final Probe probe;
    private final Choices choices = new Choices();
    private final Set<Symbol> censored = new HashSet<>();
    private final Ints queue = new Ints();
    private final Ints links = new Ints();
    private final int[] firstRows;
    private int rows;
    private int served;

    Ancestry(ProgramLayout layout) {
        this.layout = layout;
        this.probe = new Probe(layout);
        this.firstRows = new int[layout.definitions().size()];
        for (Definition definition : layout.definitions()) {
            if (definition.statement().law() == Law.INTERVAL
                    && definition.statement().relation().expressions().get(0) instanceof Expr.Name name) {
                censored.add(name.symbol());
            }
        }
    }

    Choices choices() {
        return choices;
    }

    static boolean isDiscrete(Definition definition) {
        Law law = definition.statement().law();
        return law != null && law.support().discrete();
    }

    /** The entry of an unknown cell. The first time that a row is asked for, it is queued to be unrolled in its turn. */
    int need(Definition definition, int offset) {
        if (definition.entry(offset) < 0) {
            add(definition, offset / definition.width());
        }
        return definition.entry(offset);
    }

    /** The number among all discrete entries of an unknown discrete cell. */
    int choice(Definition definition, int offset) {
        int entry = need(definition, offset);
        return Objects.requireNonNull(definition.latent()).choices().get(entry);
    }

    /** Hands each queued row to a consumer, which may queue more. */
    void drain(ObjIntConsumer<Definition> unroll) {
        for (; served < queue.size(); served += 2) {
            unroll.accept(layout.definitions().get(queue.get(served)), queue.get(served + 1));
        }
    }

    private void add(Definition definition, int row) {
        Relation.Drawn drawn = (Relation.Drawn) definition.statement().relation();
        probe.begin(definition, row);
        Latent latent = definition.latent();
        if (latent == null) {
            latent = new Latent(definition.statement(), definition.id(), kind(definition, drawn), definition.width());
            definition.setLatent(latent);
            firstRows[definition.id()] = rows;
            rows += definition.rowCount();
        }
        if (definition.known(row) > 0 && latent.kind() != Latent.Kind.GAUSSIAN) {
            throw probe.bad("a " + drawn.law().spelling() + " variable must be observed whole or not at all");
        }
        int first = latent.size();
        for (int offset = row * definition.width(); offset < (row + 1) * definition.width(); offset++) {
            if (Double.isNaN(definition.array().value(definition.cell(offset)))) {
                definition.setEntry(offset, latent.size());
                latent.offsets().add(offset);
            }
        }
        queue.add(definition.id());
        queue.add(row);
        if (latent.kind() == Latent.Kind.DISCRETE) {
            latent.choices().add(addChoice(latent, drawn));
        } else if (latent.kind() == Latent.Kind.SCALAR) {
            bound(latent, first, drawn);
        }
        if (latent.inBranch()) {
            addToBranch(latent, first);
        }
    }

    private Latent.Kind kind(Definition definition, Relation.Drawn drawn) {
        Law law = drawn.law();
        boolean free = drawn.bounds().isEmpty()
                && !censored.contains(definition.statement().target().symbol());
        return switch (law) {
            case GAUSSIAN, STUDENT, LOGISTIC, DOUBLE_EXPONENTIAL -> free ? Latent.Kind.GAUSSIAN : Latent.Kind.SCALAR;
            case VECTOR_GAUSSIAN -> Latent.Kind.GAUSSIAN;
            case DIRICHLET -> Latent.Kind.SIMPLEX;
            case WISHART -> Latent.Kind.WISHART;
            case MULTINOMIAL ->
                throw probe.bad(
                        "a dmulti variable that others depend on must be observed; the nearest thing that works is a dcat variable for each trial");
            case INTERVAL ->
                throw probe.bad(
                        "a dinterval variable that others depend on must be observed; use step() of the value instead");
            default -> law.support().discrete() ? Latent.Kind.DISCRETE : Latent.Kind.SCALAR;
        };
    }

    private double fixed(Expr bound) {
        double value = probe.peek(bound, 0);
        if (Double.isNaN(value)) {
            throw probe.bad(
                    "the bounds of an unknown must be fixed by the data; the nearest thing that works is a variable with fixed bounds, shifted or scaled with <-");
        }
        return value;
    }

    private double[] range(Relation.Drawn drawn) {
        List<Expr> parameters = drawn.parameters();
        Law law = drawn.law();
        double lower = law == Law.UNIFORM
                ? fixed(parameters.get(0))
                : law == Law.PARETO ? fixed(parameters.get(1)) : law.support().lower();
        double upper =
                law == Law.UNIFORM ? fixed(parameters.get(1)) : law.support().upper();
        if (law == Law.BINOMIAL && !Double.isNaN(probe.peek(parameters.get(1), 0))) {
            upper = probe.peek(parameters.get(1), 0);
        }
        if (!drawn.bounds().isEmpty()) {
            lower = Math.max(lower, fixed(drawn.bounds().get(0)));
            upper = Math.min(upper, fixed(drawn.bounds().get(1)));
        }
        if (law.support().discrete() ? Math.ceil(lower) > upper : lower >= upper) {
            throw probe.bad("nothing lies between the bounds " + Words.number(lower) + " and " + Words.number(upper)
                    + "; put the lower one first");
        }
        return new double[] {lower, upper};
    }

    private void bound(Latent latent, int entry, Relation.Drawn drawn) {
        double[] range = range(drawn);
        latent.bound(entry, range[0], range[1]);
    }

    private int addChoice(Latent latent, Relation.Drawn drawn) {
        if (drawn.law() == Law.CATEGORICAL) {
            return choices.add(
                    latent,
                    layout.origin(),
                    Math.max(1, probe.extents.length(drawn.parameters().get(0))));
        }
        double[] range = range(drawn);
        double size = Math.floor(range[1]) - Math.ceil(range[0]) + 1;
        if (size > MOST_VALUES) {
            throw probe.bad("an unknown count is summed over its values, of which it may have at most " + MOST_VALUES
                    + "; truncate it, as in " + drawn.law().spelling() + "(...) T(0, 200)");
        }
        return choices.add(latent, (int) Math.ceil(range[0]), (int) size);
    }

    private void addToBranch(Latent latent, int first) {
        if (latent.kind() != Latent.Kind.GAUSSIAN && latent.kind() != Latent.Kind.SCALAR) {
            throw probe.bad(
                    "only Gaussian and other scalar variables can live in a branch; declare this one outside it");
        }
        Expr.Name selector = (Expr.Name) latent.statement().branch().get(0);
        int value = probe.whole(latent.statement().branch().get(1), "a branch");
        ModelArray array = probe.array(selector);
        int cell = probe.locate(selector, 0);
        Definition definer = array.definer(cell);
        int choice = definer == null || !Double.isNaN(array.value(cell)) ? -1 : choice(definer, array.offset(cell));
        for (int entry = first; entry < latent.size(); entry++) {
            latent.choices().add(choice);
            latent.branchValues().add(choice < 0 ? 0 : value - choices.lowest(choice));
        }
    }

    /** Notes that an unknown row is the parent of another. */
    void link(Definition parent, int parentRow, Definition child, int childRow) {
        links.add(firstRows[parent.id()] + parentRow);
        links.add(firstRows[child.id()] + childRow);
    }

    /** Peels off rows that have no child left; a cycle is what cannot be peeled. */
    void refuseCycles() {
        int[] children = new int[rows];
        int[] lastLink = new int[rows];
        int[] earlierLink = new int[links.size() / 2 + 1];
        for (int link = 1; link < earlierLink.length; link++) {
            children[links.get(2 * link - 2)]++;
            earlierLink[link] = lastLink[links.get(2 * link - 1)];
            lastLink[links.get(2 * link - 1)] = link;
        }
        Ints peeled = new Ints();
        IntStream.range(0, rows).filter(row -> children[row] == 0).forEach(peeled::add);
        for (int at = 0; at < peeled.size(); at++) {
            for (int link = lastLink[peeled.get(at)]; link > 0; link = earlierLink[link]) {
                if (--children[links.get(2 * link - 2)] == 0) {
                    peeled.add(links.get(2 * link - 2));
                }
            }
        }
        if (peeled.size() < rows) {
            throw cycle(children);
        }
    }

    /** Every row left has a child left, so following children for long enough ends inside a cycle. */
    private BadInputException cycle(int[] children) {
        int[] next = new int[rows];
        int at = 0;
        for (int link = 0; link < links.size(); link += 2) {
            if (children[links.get(link + 1)] > 0) {
                at = links.get(link);
                next[at] = links.get(link + 1);
            }
        }
        for (int step = 0; step < rows; step++) {
            at = next[at];
        }
        int row = at;
        Definition owner = layout.definitions().stream()
                .filter(one -> one.latent() != null
                        && row >= firstRows[one.id()]
                        && row < firstRows[one.id()] + one.rowCount())
                .findFirst()
                .orElseThrow();
        return new BadInputException(
                owner.place(row - firstRows[owner.id()]),
                "this variable depends on itself; a model must have no directed cycle");
    }
}
