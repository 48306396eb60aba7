package org.missive.models.internal.unroll;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.NumberArray;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.program.Program;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.program.Statement;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Ints;

/** Counts each statement's rows, finds the size of each array that the data do not give, and gives each cell to its statement. */
final class Sizing {
    /** Whether to size an array whose inputs are not all known. */
    private enum Attempt {
        FORCED,
        IF_READY
    }

    /** What must be known of the arrays that an expression reads. */
    private enum Need {
        VALUES,
        EXTENTS
    }

    private final ProgramLayout layout;
    private final DataOnly data;

    Sizing(ProgramLayout layout) {
        this.layout = layout;
        this.data = new DataOnly(layout);
    }

    void run() {
        Set<Definition> fixed = new HashSet<>();
        layout.definitions().stream().filter(this::fixScalar).forEach(fixed::add);
        layout.program().declarations().forEach(this::declare);
        layout.definitions().forEach(definition -> definition.setRows(count(definition)));
        List<ModelArray> waiting = new ArrayList<>();
        for (ModelArray array : List.copyOf(layout.arrays().values())) {
            if (!array.sized() && !array.definitions().isEmpty()) {
                waiting.add(array);
            }
        }
        // A size may follow from one that is found later. Turning round each time serves chains written in either
        // order.
        for (int before = -1; waiting.size() != before; Collections.reverse(waiting)) {
            before = waiting.size();
            waiting.removeIf(array -> size(array, Attempt.IF_READY));
        }
        waiting.forEach(array -> size(array, Attempt.FORCED));
        for (ModelArray array : List.copyOf(layout.arrays().values())) {
            for (int place = 0; place < array.definitions().size(); place++) {
                if (!fixed.contains(array.definitions().get(place))) {
                    claim(array.definitions().get(place), place);
                }
            }
        }
    }

    /** A line such as {@code K <- length(y)} is worked out first, so that loops may use it. */
    private boolean fixScalar(Definition definition) {
        Statement statement = definition.statement();
        ModelArray array = definition.array();
        if (!(statement.relation() instanceof Relation.Equal equal)
                || !statement.loops().isEmpty()
                || !statement.target().indices().isEmpty()
                || array.sized()
                || array.definitions().size() > 1
                || !ready(equal.value(), Need.VALUES)) {
            return false;
        }
        data.begin(statement.place());
        if (data.extents.length(equal.value()) != 1) {
            return false;
        }
        array.fill(new NumberArray(new int[0], Columns.of(data.peek(equal.value(), 0))));
        return true;
    }

    /** Whether the sizes, or also the values, of all that an expression reads are known. */
    private boolean ready(Expr expression, Need need) {
        if (expression instanceof Expr.Name name) {
            ModelArray array = layout.array(name.symbol());
            if (!array.sized()
                    || (need == Need.VALUES && Arrays.stream(array.values()).anyMatch(Double::isNaN))) {
                return false;
            }
        }
        boolean sizeOnly = expression instanceof Expr.Apply apply
                && apply.op() == Op.LENGTH
                && apply.arguments().get(0).parts().stream().allMatch(Expr.Whole.class::isInstance);
        return expression.parts().stream().allMatch(part -> ready(part, sizeOnly ? Need.EXTENTS : need));
    }

    private void declare(Program.Declaration declaration) {
        data.begin(declaration.place());
        int[] extents = declaration.extents().stream()
                .mapToInt(extent -> Math.max(0, data.whole(extent, "a dimension")))
                .toArray();
        ModelArray array = layout.array(declaration.symbol());
        if (!array.sized()) {
            array.size(extents, declaration.place());
        } else if (!Arrays.equals(extents, array.dimensions())
                && !(array.size() == 1 && NumberArray.cells(extents) == 1)) {
            throw data.bad(array.name() + " is declared as " + Extents.describe(extents) + " but the data give "
                    + Extents.describe(array.dimensions()));
        }
    }

    private Definition.Rows count(Definition definition) {
        List<Statement.Loop> loops = definition.statement().loops();
        data.begin(definition.statement().place());
        int[] firsts = new int[loops.size()];
        int[] extents = new int[loops.size()];
        if (loops.stream()
                .anyMatch(loop -> !loop.from().counters().isEmpty()
                        || !loop.to().counters().isEmpty())) {
            Ints table = new Ints();
            list(definition, 0, table);
            return new Definition.Rows(table.size() / loops.size(), firsts, extents, table.toArray());
        }
        for (int i = 0; i < firsts.length; i++) {
            firsts[i] = data.whole(loops.get(i).from(), "the start of a loop");
            extents[i] = data.extents.length(
                    new Expr.Span(loops.get(i).from(), loops.get(i).to()));
        }
        checkRows(NumberArray.cells(extents));
        return Definition.Rows.box(firsts, extents);
    }

    private void checkRows(double count) {
        if (count > NumberArray.MOST_CELLS) {
            throw data.bad("the loops make more than " + NumberArray.MOST_CELLS + " cells; check their bounds");
        }
    }

    private void list(Definition definition, int level, Ints table) {
        int[] counters = definition.counters();
        if (level == counters.length) {
            Arrays.stream(counters).forEach(counter -> table.add(data.counters[counter]));
            checkRows(table.size());
            return;
        }
        Statement.Loop loop = definition.statement().loops().get(level);
        data.begin(definition.statement().place());
        Workers.checkInterrupted();
        int last = data.whole(loop.to(), "the end of a loop");
        for (long value = data.whole(loop.from(), "the start of a loop"); value <= last; value++) {
            data.counters[counters[level]] = (int) value;
            list(definition, level + 1, table);
        }
    }

    /** Sizes an array if what that takes is known. When forced, it fails with the reason instead. */
    private boolean size(ModelArray array, Attempt attempt) {
        Definition first = array.definitions().get(0);
        Statement statement = first.statement();
        data.begin(statement.place());
        if (statement.target().indices().stream().allMatch(Expr.Whole.class::isInstance)) {
            Law law = statement.law();
            Expr like = statement.relation().expressions().get(0);
            boolean number = (law != null && law.rank() == 0) || first.rowCount() == 0;
            if (!number && attempt == Attempt.IF_READY && !ready(like, Need.EXTENTS)) {
                return false;
            }
            if (!number) {
                first.bind(0, data.counters);
            }
            array.size(number ? new int[0] : data.extents.of(like), statement.place());
            return true;
        }
        int[] extents = new int[statement.target().indices().size()];
        array.definitions().forEach(definition -> reach(definition, extents));
        array.size(extents, statement.place());
        return true;
    }

    private void reach(Definition definition, int[] extents) {
        List<Expr> indices = definition.statement().target().indices();
        for (int row = 0; row < definition.rowCount(); row++) {
            data.begin(definition.statement().place());
            definition.bind(row, data.counters);
            if (indices.size() != extents.length) {
                throw data.bad(definition.array().name() + " is indexed in " + Words.count(indices.size(), "dimension")
                        + " here and in " + extents.length + " elsewhere");
            }
            for (int axis = 0; axis < extents.length; axis++) {
                Expr index = indices.get(axis);
                if (index instanceof Expr.Whole) {
                    throw data.bad(layout.whyUnsized(definition.array()));
                }
                for (int k = data.extents.length(index) - 1; k >= 0; k--) {
                    extents[axis] = Math.max(extents[axis], (int) (data.peek(index, k) + 1 - layout.origin()));
                }
            }
        }
    }

    private void claim(Definition definition, int place) {
        ModelArray array = definition.array();
        Expr.Name target = definition.statement().target();
        data.begin(definition.statement().place());
        if (definition.rowCount() == 0) {
            if (array.size() > 0 && array.definitions().size() == 1) {
                array.claim(0, -1, 0);
            }
            return;
        }
        definition.bind(0, data.counters);
        int width = data.extents.length(target);
        checkRows((double) width * definition.rowCount());
        int[] cells = coversInOrder(definition) ? null : new int[definition.rowCount() * width];
        definition.setCells(width, cells);
        for (int offset = 0; cells != null && offset < cells.length; offset++) {
            data.begin(definition.statement().place());
            definition.bind(offset / width, data.counters);
            if (offset % width == 0 && data.extents.length(target) != width) {
                throw data.bad(
                        "each row must define the same number of cells; define them one by one in an inner loop");
            }
            cells[offset] = data.locate(target, offset % width);
            if (cells[offset] < 0 || array.size() == 0) {
                data.unlocated(target);
            }
            Definition earlier = array.claim(cells[offset], place, offset);
            if (earlier != null) {
                throw data.bad(array.label(cells[offset]) + " is defined twice"
                        + (earlier.equals(definition)
                                ? "; index it by the counter of every loop around it"
                                : ", here and at " + earlier.statement().place()));
            }
        }
        if (width == 0) {
            throw data.bad("the statement defines no cell; check its ranges");
        }
        for (int offset = 0; definition.deterministic() && offset < definition.rowCount() * width; offset++) {
            if (!Double.isNaN(array.value(definition.cell(offset)))) {
                throw data.bad(array.label(definition.cell(offset))
                        + " is both defined by <- and given in the data; remove one, or compute it in a data block");
            }
        }
    }

    /** Whether a statement is its array's only one, and its loops run over the leading dimensions in order. */
    private boolean coversInOrder(Definition definition) {
        List<Expr> indices = definition.statement().target().indices();
        List<Statement.Loop> loops = definition.statement().loops();
        int[] dimensions = definition.array().dimensions();
        Definition.Rows rows = definition.rows();
        if (definition.array().definitions().size() > 1
                || rows.table() != null
                || indices.size() != dimensions.length
                || indices.size() < loops.size()) {
            return false;
        }
        return IntStream.range(0, indices.size())
                .allMatch(axis -> axis >= loops.size()
                        ? indices.get(axis) instanceof Expr.Whole
                        : indices.get(axis)
                                        .equals(new Expr.Counter(loops.get(axis).counter()))
                                && rows.firsts()[axis] == layout.origin()
                                && rows.extents()[axis] == dimensions[axis]);
    }
}
