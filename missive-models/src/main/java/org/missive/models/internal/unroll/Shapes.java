package org.missive.models.internal.unroll;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Ints;
import org.missive.models.internal.term.Latent;

/** Gathers tapes into columns, one set for each shape. */
final class Shapes {
    private final List<Shape> all = new ArrayList<>();
    private final Map<Integer, List<Shape>> byHash = new HashMap<>();

    private static final class Shape {
        private final int[] code;
        private final Columns.Builder[] columns;
        private final Ints rows = new Ints();
        private final Ints cases = new Ints();

        Shape(int[] code) {
            this.code = code;
            this.columns = new Columns.Builder[code.length];
            Arrays.setAll(columns, place -> new Columns.Builder());
        }
    }

    /** Adds a tape, as a numbered case or, with -1, as a plain row. */
    void add(Tape tape, int row, int number) {
        Shape shape = find(tape);
        for (int place = 0; place < tape.size(); place++) {
            shape.columns[place].add(tape.operand(place));
        }
        shape.rows.add(row);
        if (number >= 0) {
            shape.cases.add(number);
        }
    }

    private Shape find(Tape tape) {
        for (int i = 0; i < Math.min(all.size(), 4); i++) {
            if (tape.hasCode(all.get(i).code)) {
                return all.get(i);
            }
        }
        List<Shape> alike = byHash.computeIfAbsent(tape.codeHash(), hash -> new ArrayList<>());
        for (Shape shape : alike) {
            if (tape.hasCode(shape.code)) {
                return shape;
            }
        }
        Shape fresh = new Shape(tape.code());
        alike.add(fresh);
        all.add(fresh);
        return fresh;
    }

    List<Piece> pieces(ProgramLayout layout) {
        IntFunction<Latent> latents =
                id -> Objects.requireNonNull(layout.definitions().get(id).latent());
        return all.stream()
                .map(shape -> new Piece(
                        Tape.trees(shape.code, place -> shape.columns[place].build(), latents),
                        shape.rows.toArray(),
                        shape.cases.toArray()))
                .toList();
    }
}
