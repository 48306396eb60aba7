package org.missive.models.internal.unroll;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Statement;
import org.missive.models.internal.term.Ints;

/**
 * Recognizes rows that differ only in which discrete entries they read, such as the steps of a Markov chain. They share
 * one run of cases, so a table is computed once for all of them.
 */
final class Repeats {
    private static final int MOST_INPUTS = 3; // whose codes fit into one long key
    private static final int BITS = 20;
    private static final int MOST_KEPT = 1 << 16; // expansions, which bounds their memory

    private final Definition definition;
    private final Ancestry ancestry;

    /** The cells that change from row to row. */
    private final List<Expr.Name> inputs;

    private final int[] found;
    private final Map<Long, Run> runs = new HashMap<>();
    private long key = -1;
    private long lastKey = -1;
    private @Nullable Run last;

    /** A run of cases, and which input each slot of its scope is. */
    record Run(int firstCase, int[] inputs) {}

    private Repeats(Definition definition, Ancestry ancestry, List<Expr.Name> inputs) {
        this.definition = definition;
        this.ancestry = ancestry;
        this.inputs = inputs;
        this.found = new int[inputs.size()];
    }

    /** Null if the statement's rows cannot share cases. */
    static @Nullable Repeats of(Definition definition, Ancestry ancestry, Expander reader) {
        Statement statement = definition.statement();
        if (!Ancestry.isDiscrete(definition) || definition.width() > 1 || definition.rowCount() < 4) {
            return null;
        }
        Set<Expr.Name> inputs = new LinkedHashSet<>(List.of(statement.target()));
        boolean alike =
                statement.relation().expressions().stream().allMatch(part -> gather(part, inputs, reader.layout));
        boolean numbers = inputs.stream().allMatch(input -> reader.extents.length(input) == 1);
        return alike && numbers && inputs.size() <= MOST_INPUTS
                ? new Repeats(definition, ancestry, List.copyOf(inputs))
                : null;
    }

    /** Collects the innermost cells that counters select. False if rows can differ in any other way. */
    private static boolean gather(Expr expression, Set<Expr.Name> inputs, ProgramLayout layout) {
        if (expression instanceof Expr.Over over) {
            return gather(over.body().replace(new Expr.Counter(over.counter()), new Expr.Whole()), inputs, layout);
        }
        if (expression instanceof Expr.Name name) {
            if (!name.counters().isEmpty() && name.indices().stream().allMatch(Repeats::arithmetic)) {
                inputs.add(name);
                return true;
            }
            ModelArray array = layout.array(name.symbol());
            boolean open = Arrays.stream(array.values()).anyMatch(Double::isNaN);
            if (open && array.definitions().stream().anyMatch(one -> one.deterministic() || Ancestry.isDiscrete(one))) {
                return false;
            }
        }
        return !(expression instanceof Expr.Counter)
                && expression.parts().stream().allMatch(part -> gather(part, inputs, layout));
    }

    /** Whether an index is made of counters and numbers alone. */
    static boolean arithmetic(Expr index) {
        return !(index instanceof Expr.Name) && index.parts().stream().allMatch(Repeats::arithmetic);
    }

    /** Reads a row's inputs, and returns the run of an earlier row like it. The reader must be at the row. */
    @Nullable
    Run find(Expander reader, int row) {
        key = 0;
        for (int i = 0; i < found.length; i++) {
            int code = read(reader, i, row);
            if (code < 0 || code >= 1 << BITS) {
                key = -1;
                return null;
            }
            key = (key << BITS) + code;
        }
        if (key != lastKey) {
            last = runs.get(key);
            lastKey = last == null ? -1 : key;
        }
        return last;
    }

    /** An even code for a known whole number, an odd one for an unknown's range of values, or -1. */
    private int read(Expander reader, int input, int row) {
        ModelArray array = reader.array(inputs.get(input));
        int cell = reader.locate(inputs.get(input), 0);
        found[input] = -1;
        if (cell < 0) {
            return -1;
        }
        double value = array.value(cell);
        Definition definer = array.definer(cell);
        if (!Double.isNaN(value) || definer == null || !Ancestry.isDiscrete(definer)) {
            return value == (int) value && value >= 0 && value < 1 << BITS ? 2 * (int) value : -1;
        }
        int choice = ancestry.choice(definer, array.offset(cell));
        for (int earlier = 0; earlier < input; earlier++) {
            if (found[earlier] == choice) {
                return -1;
            }
        }
        found[input] = choice;
        if (input > 0 && found[0] >= 0) {
            ancestry.link(definer, array.offset(cell), definition, row);
        }
        int lowest = ancestry.choices().lowest(choice);
        return lowest > 1 ? -1 : 4 * ancestry.choices().size(choice) + 2 * lowest + 1;
    }

    /** The entry that an input is in the row last read. */
    int choice(int input) {
        return found[input];
    }

    /** Keeps the cases of the row last read for later rows. */
    void keep(int firstCase, Ints scope) {
        int[] slots = new int[scope.size()];
        Arrays.setAll(
                slots,
                slot -> IntStream.range(0, found.length)
                        .filter(i -> found[i] == scope.get(slot))
                        .findFirst()
                        .orElse(-1));
        if (key >= 0 && runs.size() < MOST_KEPT && Arrays.stream(slots).allMatch(input -> input >= 0)) {
            runs.put(key, new Run(firstCase, slots));
        }
    }
}
