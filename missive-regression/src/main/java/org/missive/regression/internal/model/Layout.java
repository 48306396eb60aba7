package org.missive.regression.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.RootTransform;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.term.Form;
import org.missive.regression.internal.term.FunctionalTerm;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.term.Product;

/**
 * Where each term's coefficients lie. The eliminated groupings come first; then, in the root, the linear terms, the
 * smooths and the other groupings. The order is part of the model file's format.
 */
public final class Layout {
    /** A term's first local coefficient and its first model coefficient. */
    public record Place(int local, int model) {}

    private final Predictor predictor;
    private final Place[] groupings;
    private final List<Place> linear = new ArrayList<>();
    private final List<Place> smooths = new ArrayList<>();
    private final List<SparseVector> rootColumns;
    private final List<Grouping> blocks;
    private final List<SharedBlock> shared;
    private final int part;
    private final int rootStart;
    private final int constantTerm;
    private int nextLocal;

    public Layout(Predictor predictor) {
        this(predictor, List.of(predictor), List.of());
    }

    /** One formula's share of a joint layout. Its coefficients stay where they are in the whole. */
    Layout(Layout whole, List<Predictor> parts, int index) {
        predictor = parts.get(index);
        int firstLinear =
                parts.stream().limit(index).mapToInt(one -> one.linear().size()).sum();
        int firstSmooth = parts.stream()
                .limit(index)
                .mapToInt(one -> one.smooths().size())
                .sum();
        linear.addAll(whole.linear.subList(
                firstLinear, firstLinear + predictor.linear().size()));
        smooths.addAll(whole.smooths.subList(
                firstSmooth, firstSmooth + predictor.smooths().size()));
        constantTerm = constantTerm(predictor);
        part = index;
        groupings = whole.groupings;
        rootColumns = whole.rootColumns;
        blocks = whole.blocks;
        shared = whole.shared;
        rootStart = whole.rootStart;
        nextLocal = whole.nextLocal;
    }

    /** The layout of a predictor that is made of the given formulas' terms, one formula after another. */
    Layout(Predictor predictor, List<Predictor> parts, List<SharedBlock> shared) {
        this.predictor = predictor;
        this.shared = shared;
        part = -1;
        blocks = predictor.groupings();
        rootColumns = new ArrayList<>();
        groupings = new Place[predictor.groupings().size()];
        int start = 0;
        for (int g : predictor.eliminated()) {
            groupings[g] = new Place(start, start);
            start = Math.addExact(start, predictor.groupings().get(g).size());
        }
        rootStart = start;
        constantTerm = constantTerm(predictor);
        parts.forEach(this::placeTerms);
        for (int g = 0; g < groupings.length; g++) {
            if (!predictor.eliminated().contains(g)) {
                groupings[g] = next();
                for (int k = predictor.groupings().get(g).size(); k > 0; k--) {
                    rootColumns.add(SparseVector.of(nextLocal++, 1));
                }
            }
        }
    }

    private static int constantTerm(Predictor predictor) {
        return IntStream.range(0, predictor.linear().size())
                .filter(t -> predictor.linear().get(t).product().spansConstant())
                .findFirst()
                .orElse(-1);
    }

    private void placeTerms(Predictor one) {
        int constant = constantTerm(one);
        int first = nextLocal
                + one.linear().stream()
                        .limit(Math.max(constant, 0))
                        .mapToInt(term -> term.product().size())
                        .sum();
        int size = constant < 0 ? 0 : one.linear().get(constant).product().size();
        one.linear().forEach(term -> placeLinear(term, first, first + size));
        one.smooths().forEach(this::placeSmooth);
    }

    private Place next() {
        return new Place(rootStart + nextLocal, rootStart + rootColumns.size());
    }

    private void placeLinear(LinearTerm term, int firstConstant, int endOfConstant) {
        linear.add(next());
        int[] kept = term.product().kept();
        for (int k = 0; k < kept.length; k++) {
            Map<Integer, Double> column = new HashMap<>();
            column.put(nextLocal + kept[k], 1 / term.scales()[k]);
            for (int c = firstConstant; c < endOfConstant && !term.centredInRows() && term.centres()[k] != 0; c++) {
                column.put(c, -term.centres()[k] / term.scales()[k]);
            }
            rootColumns.add(SparseVector.of(column));
        }
        nextLocal += term.product().size();
    }

    private void placeSmooth(PenalizedTerm term) {
        smooths.add(next());
        for (int curve = 0; curve < term.curves(); curve++) {
            rootColumns.addAll(term.form().columns(nextLocal));
            nextLocal += term.form().basis().size();
        }
    }

    public Predictor predictor() {
        return predictor;
    }

    public int rootStart() {
        return rootStart;
    }

    public Place linear(int term) {
        return linear.get(term);
    }

    /** The place of one curve of a smooth. Its free functions come before its penalized ones. */
    public Place smooth(int term, int curve) {
        Form form = predictor.smooths().get(term).form();
        Place first = smooths.get(term);
        return new Place(first.local() + curve * form.basis().size(), first.model() + curve * form.size());
    }

    /** The model coefficients under the penalty of one curve: its own, then those of any linear terms that it names. */
    public int[] penalized(int term, int curve) {
        PenalizedTerm smooth = predictor.smooths().get(term);
        int first = smooth(term, curve).model();
        IntStream.Builder indices = IntStream.builder();
        IntStream.range(
                        first + smooth.form().free().size(),
                        first + smooth.form().size())
                .forEach(indices);
        Set<String> named = Set.copyOf(smooth.linearTerms());
        for (int t = 0; t < linear.size(); t++) {
            Product product = predictor.linear().get(t).product();
            if (named.contains(product.label())) {
                IntStream.range(linear(t).model(), linear(t).model() + product.kept().length)
                        .forEach(indices);
            }
        }
        return indices.build().toArray();
    }

    /** The curves that are predictors, by their first local columns. */
    public Map<Integer, FunctionalTerm> functionalTerms() {
        Map<Integer, FunctionalTerm> terms = new LinkedHashMap<>();
        for (int t = 0; t < smooths.size(); t++) {
            if (predictor.smooths().get(t) instanceof FunctionalTerm term) {
                terms.put(smooths.get(t).local(), term);
            }
        }
        return terms;
    }

    public Place grouping(int index) {
        return groupings[index];
    }

    /** The coefficients that one group has, of all the model's formulas. */
    public int blockSize(int grouping) {
        return blocks.get(grouping).blockSize();
    }

    /** The formula that owns a place in a joint model's block. */
    int owner(int grouping, int position) {
        return shared.get(grouping).owners()[position];
    }

    /** The linear term whose columns add up to one, or -1 if there is none. */
    int constantTerm() {
        return constantTerm;
    }

    public RootTransform transform() {
        return new RootTransform(nextLocal, rootColumns);
    }

    /** Each eliminated block's first column, followed by the root's. */
    public int[] blockStarts() {
        int[] starts = new int
                [predictor.eliminated().stream()
                                .mapToInt(g -> blocks.get(g).levels().size())
                                .sum()
                        + 1];
        int block = 0;
        for (int g : predictor.eliminated()) {
            int size = blockSize(g);
            for (int level = blocks.get(g).levels().size(); level > 0; level--, block++) {
                starts[block + 1] = starts[block] + size;
            }
        }
        return starts;
    }

    /**
     * The design's strips for a frame, in order of their columns.
     *
     * @param groups for each grouping, each row's group; empty to leave the group effects out
     */
    public List<Strip> strips(Frame frame, List<int[]> groups) {
        List<Strip> strips = new ArrayList<>();
        for (int g : groups.isEmpty() ? List.<Integer>of() : predictor.eliminated()) {
            strips.addAll(groupStrips(frame, g, groups.get(g)));
        }
        for (int t = 0; t < linear.size(); t++) {
            strips.addAll(predictor.linear().get(t).strips(frame, linear.get(t).local()));
        }
        for (int t = 0; t < smooths.size(); t++) {
            strips.addAll(
                    predictor.smooths().get(t).strips(frame, smooths.get(t).local()));
        }
        for (int g = 0; g < groups.size(); g++) {
            if (groupings[g].local() >= rootStart) {
                strips.addAll(groupStrips(frame, g, groups.get(g)));
            }
        }
        return strips;
    }

    private List<Strip> groupStrips(Frame frame, int grouping, int[] groups) {
        int first = groupings[grouping].local();
        List<Strip> own = predictor.groupings().get(grouping).strips(frame, first, groups);
        return part < 0 ? own : shared.get(grouping).move(own, part, first, groups);
    }
}
