package org.missive.report.internal.general;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.Vectors;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Symbol;
import org.missive.models.internal.solve.Summaries;
import org.missive.models.internal.unroll.Definition;
import org.missive.models.internal.unroll.ModelArray;
import org.missive.models.internal.unroll.ProgramLayout;
import org.missive.report.internal.page.Drawing;

/** A model's arrays as a directed graph. Parents stand above their children, and arrays in the same plates share a column. */
final class PlateDiagram {
    static final int MOST_NODES = 60;

    private static final double LEVEL = 78;
    private static final double HALF_HEIGHT = 15;
    private static final double GAP = 16;
    private static final double MARGIN = 44;

    private final List<Box> boxes = new ArrayList<>();

    private static final class Box {
        private final ModelArray array;
        private final Definition main;
        private final List<String> plates;
        private final List<Box> parents = new ArrayList<>();
        private int level;
        private double x;

        Box(ModelArray array) {
            this.array = array;
            this.main = Collections.max(array.definitions(), Comparator.comparingInt(Definition::rowCount));
            this.plates = main.plates();
        }

        double halfWidth() {
            return Math.max(HALF_HEIGHT + 3, 12 + 3.8 * array.name().length());
        }

        double y() {
            return MARGIN + level * LEVEL;
        }
    }

    private PlateDiagram(List<ModelArray> arrays) {
        arrays.forEach(array -> boxes.add(new Box(array)));
        for (Box box : boxes) {
            Set<String> read = box.array.definitions().stream()
                    .flatMap(definition -> definition.statement().reads().stream())
                    .map(Symbol::name)
                    .collect(Collectors.toSet());
            boxes.stream().filter(other -> read.contains(other.array.name())).forEach(box.parents::add);
        }
    }

    /** Null if there are too many arrays to draw. */
    static @Nullable Drawing of(ProgramLayout layout) {
        List<ModelArray> arrays = layout.arrays().values().stream()
                .filter(array -> array.definitions().stream().anyMatch(definition -> !definition.deterministic())
                        || IntStream.range(0, array.size()).anyMatch(cell -> Summaries.isUnknown(array, cell)))
                .toList();
        return arrays.size() > MOST_NODES ? null : new PlateDiagram(arrays).draw();
    }

    /** One above the highest child. Arrays can form a cycle where their cells do not, so a child on the current path is passed over. */
    private int height(Box box, Map<Box, Integer> heights) {
        if (heights.putIfAbsent(box, -1) == null) {
            heights.put(
                    box,
                    1
                            + boxes.stream()
                                    .filter(child -> child.parents.contains(box))
                                    .mapToInt(child -> height(child, heights))
                                    .max()
                                    .orElse(-1));
        }
        return heights.getOrDefault(box, 0);
    }

    private Drawing draw() {
        Map<Box, Integer> heights = new HashMap<>();
        int top = boxes.stream().mapToInt(box -> height(box, heights)).max().orElse(0);
        boxes.forEach(box -> box.level = top - height(box, heights));
        List<List<Box>> columns = List.copyOf(boxes.stream()
                .collect(Collectors.groupingBy(box -> String.join("\n", box.plates), TreeMap::new, Collectors.toList()))
                .values());
        double right = MARGIN;
        for (List<Box> column : columns) {
            right += place(column, right) + MARGIN;
        }
        Drawing drawing = new Drawing("The graph", right, 2 * MARGIN + top * LEVEL + 24)
                .caption(
                        "Shaded: observed. Square: deterministic. Frames are plates. Hover over a node for its distribution and line.");
        boxes.stream().flatMap(box -> box.plates.stream()).distinct().forEach(plate -> frame(drawing, plate, columns));
        boxes.forEach(box -> box.parents.forEach(parent -> arrow(drawing, parent, box)));
        for (Box box : boxes) {
            Law law = box.main.statement().law();
            boolean observed = law != null
                    && IntStream.range(0, box.array.size())
                            .anyMatch(cell -> !Double.isNaN(box.array.value(cell))
                                    && Objects.equals(box.array.definer(cell), box.main));
            double[] bounds = {
                box.x - box.halfWidth(), box.y() - HALF_HEIGHT, box.x + box.halfWidth(), box.y() + HALF_HEIGHT
            };
            drawing.box(
                    bounds,
                    law == null ? 2 : HALF_HEIGHT,
                    observed ? "#c3dbee" : "#fff",
                    "#1b2430",
                    (law == null ? "deterministic" : law.spelling()) + ", "
                            + box.main.statement().place());
            drawing.label(box.x, box.y(), "middle", 13, box.array.name());
        }
        return drawing;
    }

    /** Centres each level of a column, and returns the column's width. */
    private static double place(List<Box> column, double left) {
        Collection<List<Box>> levels =
                column.stream().collect(Collectors.groupingBy(box -> box.level)).values();
        ToDoubleFunction<List<Box>> width = level ->
                level.stream().mapToDouble(box -> 2 * box.halfWidth() + GAP).sum() - GAP;
        double widest = Math.max(70, levels.stream().mapToDouble(width).max().orElse(0));
        for (List<Box> level : levels) {
            double at = left + 0.5 * (widest - width.applyAsDouble(level));
            for (Box box : level) {
                box.x = at + box.halfWidth();
                at += 2 * box.halfWidth() + GAP;
            }
        }
        return widest;
    }

    /** Frames each run of columns that are in a plate. Outer plates stand further off. */
    private static void frame(Drawing drawing, String plate, List<List<Box>> columns) {
        List<Box> inside = new ArrayList<>();
        for (int index = 0; index <= columns.size(); index++) {
            if (index < columns.size() && columns.get(index).get(0).plates.contains(plate)) {
                inside.addAll(columns.get(index));
            } else if (!inside.isEmpty()) {
                int inner = Math.min(
                        2,
                        inside.stream()
                                .mapToInt(box -> box.plates.size() - 1 - box.plates.indexOf(plate))
                                .max()
                                .orElse(0));
                double[] bounds = {
                    inside.stream()
                                    .mapToDouble(box -> box.x - Math.max(box.halfWidth(), 35))
                                    .min()
                                    .orElse(0)
                            - 8
                            - 6 * inner,
                    inside.stream().mapToDouble(Box::y).min().orElse(0) - HALF_HEIGHT - 10 - 6 * inner,
                    inside.stream()
                                    .mapToDouble(box -> box.x + Math.max(box.halfWidth(), 35))
                                    .max()
                                    .orElse(0)
                            + 8
                            + 6 * inner,
                    inside.stream().mapToDouble(Box::y).max().orElse(0) + HALF_HEIGHT + 20 + 16 * inner
                };
                drawing.box(bounds, 8, "none", "#8a95a3", "");
                drawing.label(bounds[2] - 6, bounds[3] - 9, "end", 11, plate);
                inside.clear();
            }
        }
    }

    /** An arrow that skips a level bows, to pass the nodes between; one within an array is a loop. */
    private static void arrow(Drawing drawing, Box parent, Box child) {
        if (parent.equals(child)) {
            double right = child.x + child.halfWidth();
            drawing.arrow(
                    new double[] {right - 8, child.y() - HALF_HEIGHT},
                    new double[] {right + 30, child.y() - 32},
                    new double[] {right, child.y() - 2});
            return;
        }
        double lean = Math.max(-0.6, Math.min((parent.x - child.x) / 200, 0.6));
        double[] from = {parent.x - 0.5 * lean * parent.halfWidth(), parent.y() + HALF_HEIGHT};
        double[] to = {child.x + lean * child.halfWidth(), child.y() - HALF_HEIGHT};
        boolean skips = child.level - parent.level > 1;
        double[] via = !skips
                ? Vectors.between(from, to, 0.5)
                : new double[] {Math.abs(lean) < 0.3 ? from[0] + 70 : 0.5 * (from[0] + to[0]), to[1] - 0.5 * LEVEL};
        drawing.arrow(from, via, to);
    }
}
