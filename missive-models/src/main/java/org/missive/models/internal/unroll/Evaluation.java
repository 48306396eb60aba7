package org.missive.models.internal.unroll;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.term.Ints;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.term.Simulation;

/**
 * Gives cells their values: those that the data fix, or all of them in one draw from the posterior. A cell whose
 * parents have no value yet waits for them on a list, not on the call stack, so chains may be of any length.
 */
public final class Evaluation extends Expander {
    private final @Nullable Sampler sampler;
    private final double[] @Nullable [] values;
    private final int[] @Nullable [] stamps;
    private final Ints waiting = new Ints();
    private int opened = 1;

    /** The source of one draw after another. */
    public interface Sampler {
        /** The value of an entry in the current draw. */
        double value(Latent latent, int entry);

        Randomness random();
    }

    /** Thrown where a range depends on a cell that has no value yet. */
    private static final class NotYet extends RuntimeException {
        private static final long serialVersionUID = 1L;

        NotYet() {
            super(null, null, false, false);
        }
    }

    private Evaluation(ProgramLayout layout, @Nullable Sampler sampler) {
        super(layout);
        this.sampler = sampler;
        this.values = new double[layout.definitions().size()][];
        this.stamps = new int[values.length][];
    }

    public static Evaluation drawing(ProgramLayout layout, Sampler sampler) {
        return new Evaluation(layout, sampler);
    }

    /** Writes the value of every deterministic cell that depends on nothing random into its array. */
    static void fixConstants(ProgramLayout layout) {
        Evaluation evaluation = new Evaluation(layout, null);
        for (Definition definition : layout.definitions()) {
            for (int offset = 0;
                    definition.deterministic() && offset < definition.rowCount() * definition.width();
                    offset++) {
                double value = evaluation.value(definition.array(), definition.cell(offset));
                if (!Double.isNaN(value)) {
                    definition.array().set(definition.cell(offset), value);
                }
            }
        }
    }

    /** Forgets the values of the last draw. */
    public void next() {
        opened += 2;
    }

    /** The value of a cell that the data give or a statement defines. */
    public double value(ModelArray array, int cell) {
        Definition definer = array.definer(cell);
        if (definer == null || !Double.isNaN(array.value(cell))) {
            return array.value(cell);
        }
        await(definer, array.offset(cell));
        while (waiting.size() > 0) {
            int top = waiting.size();
            Definition definition = layout.definitions().get(waiting.get(top - 2));
            int offset = waiting.get(top - 1);
            if (stamps(definition)[offset] <= opened) {
                stamps(definition)[offset] = opened;
                attempt(definition, offset);
            }
            if (waiting.size() == top) {
                waiting.truncate(top - 2);
            }
        }
        return values(definer)[array.offset(cell)];
    }

    private void await(Definition definition, int offset) {
        waiting.add(definition.id());
        waiting.add(offset);
    }

    private void attempt(Definition definition, int offset) {
        int row = offset / definition.width();
        int before = waiting.size();
        if ((offset & 0xfff) == 0) {
            Workers.checkInterrupted();
        }
        begin(definition, row);
        try {
            Relation relation = definition.statement().relation();
            if (relation instanceof Relation.Equal equal) {
                checkSize(definition, equal.value(), offset);
                double value = peek(equal.value(), offset % definition.width());
                if (waiting.size() == before) {
                    settle(definition, offset, value);
                }
            } else if (relation instanceof Relation.Drawn drawn && sampler != null) {
                simulate(definition, drawn, row, sampler);
            }
        } catch (NotYet later) {
            if (waiting.size() == before) {
                settle(definition, offset, Double.NaN);
            }
        }
    }

    private void checkSize(Definition definition, Expr value, int offset) {
        if (sampler == null && offset % definition.width() == 0 && extents.length(value) != definition.width()) {
            throw bad("the left side has " + Words.count(definition.width(), "cell") + " but the right side is "
                    + Extents.describe(extents.of(value)));
        }
    }

    private void simulate(Definition definition, Relation.Drawn drawn, int row, Sampler from) {
        int first = row * definition.width();
        Latent latent = definition.latent();
        int before = waiting.size();
        boolean inferred =
                IntStream.range(first, first + definition.width()).anyMatch(offset -> definition.entry(offset) >= 0);
        if (!inferred) {
            drawn.expressions().forEach(this::emitAll);
        }
        if (waiting.size() > before) {
            return;
        }
        double[] draws = Vectors.filled(definition.width(), Double.NaN);
        if (!inferred && tape.allKnown(0)) {
            try {
                double[] cells = IntStream.range(first, first + draws.length)
                        .mapToDouble(offset -> definition.array().value(definition.cell(offset)))
                        .toArray();
                draws = Simulation.draw(drawn, tape.operands(0), cells, layout.origin(), from.random());
            } catch (NotPositiveDefiniteException improper) {
                throw new BadInputException(
                        definition.place(row), "the matrix must be symmetric and positive definite", improper);
            }
        }
        for (int k = 0; k < draws.length; k++) {
            int entry = definition.entry(first + k);
            settle(definition, first + k, latent != null && entry >= 0 ? from.value(latent, entry) : draws[k]);
        }
    }

    private void settle(Definition definition, int offset, double value) {
        values(definition)[offset] = value;
        stamps(definition)[offset] = opened + 1;
    }

    @Override
    void unknown(Definition definer, int cell) {
        int offset = definer.array().offset(cell);
        if (sampler != null || definer.deterministic()) {
            int stamp = stamps(definer)[offset];
            if (stamp == opened) {
                throw bad(definer.array().label(cell) + " depends on itself; a model must have no directed cycle");
            }
            if (stamp < opened) {
                await(definer, offset);
            } else if (!Double.isNaN(values(definer)[offset])) {
                tape.known(values(definer)[offset]);
                return;
            }
        }
        tape.leaf(0, 0);
    }

    @Override
    void unlocated(Expr.Name name) {
        tape.leaf(0, 0);
    }

    @Override
    int whole(Expr expression, String what) {
        if (Double.isNaN(peek(expression, 0))) {
            throw new NotYet();
        }
        return super.whole(expression, what);
    }

    private double[] values(Definition definition) {
        double[] own = values[definition.id()];
        if (own == null) {
            own = new double[definition.rowCount() * definition.width()];
            values[definition.id()] = own;
        }
        return own;
    }

    private int[] stamps(Definition definition) {
        int[] own = stamps[definition.id()];
        if (own == null) {
            own = new int[values(definition).length];
            stamps[definition.id()] = own;
        }
        return own;
    }
}
