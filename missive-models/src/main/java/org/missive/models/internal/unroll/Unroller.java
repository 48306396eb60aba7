package org.missive.models.internal.unroll;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Support;
import org.missive.models.internal.program.Symbol;
import org.missive.models.internal.term.Ints;
import org.missive.models.internal.term.Latent;

/** Unrolls the observed rows, then the rows that they depend on, and so on until nothing new is met. */
public final class Unroller {
    private static final int MOST_CASES = 50_000_000; // of all rows together, which bounds their memory

    private final ProgramLayout layout;
    private final Ancestry ancestry;
    private final CaseWriter writer;
    private final @Nullable Gathered[] gathered;

    /** One statement's rows so far. */
    private static final class Gathered {
        private final Shapes plain = new Shapes();
        private final Shapes gated = new Shapes();
        private final Ints starts = new Ints();
        private final Ints choices = new Ints();
        private final Ints firstCases = new Ints();
        private final @Nullable Repeats repeats;
        private int cases;

        Gathered(@Nullable Repeats repeats) {
            this.repeats = repeats;
            starts.add(0);
        }

        void endRow(int firstCase) {
            starts.add(choices.size());
            firstCases.add(firstCase);
        }
    }

    private Unroller(ProgramLayout layout) {
        this.layout = layout;
        this.ancestry = new Ancestry(layout);
        this.writer = new CaseWriter(layout, ancestry);
        this.gathered = new Gathered[layout.definitions().size()];
    }

    /** Unrolls a layout, which can be done only once. */
    public static Unrolled unroll(ProgramLayout layout) {
        return new Unroller(layout).run();
    }

    private Unrolled run() {
        Set<Symbol> read = new HashSet<>();
        layout.definitions()
                .forEach(definition -> read.addAll(definition.statement().reads()));
        List<GaussianMixtureRows> mixtureRows = new ArrayList<>();
        for (Definition definition : layout.definitions()) {
            GaussianMixtureRows mixture =
                    read.contains(definition.statement().target().symbol())
                            ? null
                            : GaussianMixtureFinder.find(definition, writer, ancestry);
            if (mixture != null) {
                mixtureRows.add(mixture);
            } else if (!definition.deterministic()) {
                unrollObserved(definition);
            }
        }
        needDiscreteNetworks();
        ancestry.drain(this::unrollRow);
        ancestry.refuseCycles();
        List<Unrolled.Factor> factors = new ArrayList<>();
        for (Definition definition : layout.definitions()) {
            Gathered own = gathered[definition.id()];
            gathered[definition.id()] = null;
            if (own != null) {
                List<Piece> pieces = Stream.concat(own.plain.pieces(layout).stream(), own.gated.pieces(layout).stream())
                        .toList();
                factors.add(new Unrolled.Factor(
                        definition,
                        pieces,
                        new Scopes(own.starts.toArray(), own.choices.toArray(), own.firstCases.toArray(), own.cases)));
            }
        }
        List<Latent> latents = layout.definitions().stream()
                .map(Definition::latent)
                .filter(Objects::nonNull)
                .toList();
        return new Unrolled(layout, factors, mixtureRows, latents, ancestry.choices());
    }

    private void unrollObserved(Definition definition) {
        int width = definition.width();
        for (int row = 0; row < definition.rowCount(); row++) {
            int known = definition.defines() ? definition.known(row) : width;
            if (known == width) {
                unrollRow(definition, row);
            }
            for (int k = 0; k < width && known > 0 && known < width; k++) {
                if (Double.isNaN(definition.array().value(definition.cell(row * width + k)))) {
                    ancestry.need(definition, row * width + k);
                }
            }
        }
    }

    /** Categories and events with nothing continuous above them are inferred even if nothing depends on them, since that is exact. */
    private void needDiscreteNetworks() {
        Map<ModelArray, List<Definition>> readers = new HashMap<>();
        Set<ModelArray> continuous = new HashSet<>();
        Deque<ModelArray> fresh = new ArrayDeque<>();
        for (Definition definition : layout.definitions()) {
            definition
                    .statement()
                    .reads()
                    .forEach(symbol -> readers.computeIfAbsent(layout.array(symbol), array -> new ArrayList<>())
                            .add(definition));
            if (!definition.deterministic()
                    && !finite(definition)
                    && Arrays.stream(definition.array().values()).anyMatch(Double::isNaN)
                    && continuous.add(definition.array())) {
                fresh.add(definition.array());
            }
        }
        while (!fresh.isEmpty()) {
            readers.getOrDefault(fresh.remove(), List.of()).stream()
                    .map(Definition::array)
                    .filter(continuous::add)
                    .forEach(fresh::add);
        }
        for (Definition definition : layout.definitions()) {
            for (int row = 0;
                    finite(definition) && !continuous.contains(definition.array()) && row < definition.rowCount();
                    row++) {
                if (definition.known(row) == 0) {
                    ancestry.need(definition, row * definition.width());
                }
            }
        }
    }

    private static boolean finite(Definition definition) {
        return definition.statement().law() == Law.CATEGORICAL
                || definition.statement().law() == Law.BERNOULLI;
    }

    private void unrollRow(Definition definition, int row) {
        if ((row & 0xfff) == 0) {
            Workers.checkInterrupted();
        }
        writer.clearScope();
        writer.beginQuietly(definition, row);
        if (definition.statement().law() == Law.INTERVAL) {
            censor(definition, row);
            return;
        }
        Gathered own = gathered[definition.id()];
        if (own == null) {
            own = new Gathered(Repeats.of(definition, ancestry, writer));
            gathered[definition.id()] = own;
        }
        Repeats.Run run = own.repeats == null ? null : own.repeats.find(writer, row);
        if (run != null && own.repeats != null) {
            for (int input : run.inputs()) {
                own.choices.add(own.repeats.choice(input));
            }
            own.endRow(run.firstCase());
            return;
        }
        int branch = enterBranch(definition, row);
        writer.write(definition, row);
        if (writer.scope().size() == 0) {
            own.plain.add(writer.tape, row, -1);
        } else {
            unrollCases(definition, row, branch, own);
        }
    }

    /** Assumes the branch that a row lives in, and returns which of its selector's values that is, or -1. */
    private int enterBranch(Definition definition, int row) {
        Latent latent = definition.latent();
        int entry = definition.entry(row * definition.width());
        if (latent == null
                || !latent.inBranch()
                || entry < 0
                || latent.choices().get(entry) < 0) {
            return -1;
        }
        writer.assume(latent.choices().get(entry), latent.branchValues().get(entry));
        return latent.branchValues().get(entry);
    }

    private void unrollCases(Definition definition, int row, int branch, Gathered own) {
        Ints scope = writer.scope();
        if (branch >= 0) {
            if (scope.size() > 1) {
                throw writer.bad(
                        "a variable in a branch may depend on no other discrete unknown than the branch's selector");
            }
            own.gated.add(writer.tape, row, own.cases + branch);
        }
        // Which entries a row reads may depend on the values of others, so all are found before any case is kept.
        for (int joint = 0, slots = scope.size(); branch < 0 && joint < writer.cases(); joint++) {
            writer.pick(joint);
            writer.write(definition, row);
            joint = scope.size() > slots ? -1 : joint;
            slots = scope.size();
        }
        int cases = writer.cases();
        if (own.cases > MOST_CASES - cases) {
            throw writer.bad("the rows times their discrete values make more than " + MOST_CASES
                    + " cases; use fewer rows or values");
        }
        for (int joint = 0; branch < 0 && joint < cases; joint++) {
            writer.pick(joint);
            writer.write(definition, row);
            own.gated.add(writer.tape, row, own.cases + joint);
        }
        for (int slot = 0; slot < scope.size(); slot++) {
            own.choices.add(scope.get(slot));
        }
        if (own.repeats != null) {
            own.repeats.keep(own.cases, scope);
        }
        own.endRow(own.cases);
        own.cases += cases;
    }

    /** An observed interval is no factor: it narrows the range of the unknown that it censors. */
    private void censor(Definition definition, int row) {
        List<Expr> parameters = definition.statement().relation().expressions();
        double interval = definition.array().value(definition.cell(row));
        int cuts = writer.extents.length(parameters.get(1));
        if (!Support.COUNT.holds(interval) || interval > cuts) {
            throw writer.bad("with " + Words.count(cuts, "cut point") + " the interval is a whole number from 0 to "
                    + cuts + ", not " + Words.number(interval));
        }
        double lower = interval == 0 ? Double.NEGATIVE_INFINITY : writer.peek(parameters.get(1), (int) interval - 1);
        double upper = interval == cuts ? Double.POSITIVE_INFINITY : writer.peek(parameters.get(1), (int) interval);
        double value = writer.peek(parameters.get(0), 0);
        int entry = writer.entry(parameters.get(0), 0);
        boolean direct = entry >= 0 ? writer.lastLatent().kind() == Latent.Kind.SCALAR : !Double.isNaN(value);
        if (!direct
                || Double.isNaN(lower)
                || Double.isNaN(upper)
                || writer.scope().size() > 0) {
            throw writer.bad(
                    "dinterval is covered where it censors one continuous variable at known cut points; for unknown cut points use dcat with differences of phi() or ilogit()");
        }
        if (entry >= 0) {
            writer.lastLatent().bound(entry, lower, upper);
        }
        if (entry >= 0
                ? writer.lastLatent().lower(entry) >= writer.lastLatent().upper(entry)
                : !(value > lower && value <= upper)) {
            throw writer.bad("the value cannot lie in interval " + Words.number(interval) + "; check the data");
        }
    }
}
