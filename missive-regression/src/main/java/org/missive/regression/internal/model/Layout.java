package org.missive.regression.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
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
import org.missive.regression.internal.term.FunctionalTerm;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.term.MixedModelForm;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.term.Product;

/**
 * Where each term's coefficients lie. The eliminated groupings come first; then, in the root, the linear terms, the
 * smooths and the other groupings. The order is part of the model file's format.
 */
public final class Layout {
    /** A term's first local coefficient and its first model coefficient. */
    public record Place(int local, int model) {}

    private final FrozenTerms terms;
    private final Place[] groupings;
    private final List<Place> linear = new ArrayList<>();
    private final List<Place> smooths = new ArrayList<>();
    private final List<SparseVector> rootColumns;
    private final List<Grouping> blocks;
    private final List<SharedBlock> shared;
    private final List<FrozenTerms> parts;

    /** The predictor whose share this is; -1 for the whole. */
    private final int part;

    private final int rootStart;
    private final int constantTerm;
    private int nextLocal;

    /** The layout of several predictors' terms, one predictor after another. */
    static Layout of(List<LinearPredictor.Definition> predictors) {
        List<FrozenTerms> own =
                predictors.stream().map(LinearPredictor.Definition::terms).toList();
        List<SharedBlock> blocks = IntStream.range(0, own.get(0).groupings().size())
                .mapToObj(g -> SharedBlock.of(predictors, g))
                .toList();
        FrozenTerms whole = new FrozenTerms(
                own.stream().flatMap(terms -> terms.linear().stream()).toList(),
                own.stream().flatMap(terms -> terms.smooths().stream()).toList(),
                blocks.stream().map(SharedBlock::whole).toList(),
                own.get(0).eliminated(),
                own.stream().flatMap(terms -> terms.offsets().stream()).toList());
        return new Layout(whole, own, blocks);
    }

    /** One predictor's share of this layout. Its coefficients stay where they are in the whole. */
    Layout share(int predictor) {
        return new Layout(this, predictor);
    }

    private Layout(Layout whole, int index) {
        parts = whole.parts;
        terms = parts.get(index);
        int firstLinear =
                parts.stream().limit(index).mapToInt(one -> one.linear().size()).sum();
        int firstSmooth = parts.stream()
                .limit(index)
                .mapToInt(one -> one.smooths().size())
                .sum();
        linear.addAll(
                whole.linear.subList(firstLinear, firstLinear + terms.linear().size()));
        smooths.addAll(
                whole.smooths.subList(firstSmooth, firstSmooth + terms.smooths().size()));
        constantTerm = constantTerm(terms);
        part = index;
        groupings = whole.groupings;
        rootColumns = whole.rootColumns;
        blocks = whole.blocks;
        shared = whole.shared;
        rootStart = whole.rootStart;
        nextLocal = whole.nextLocal;
    }

    private Layout(FrozenTerms terms, List<FrozenTerms> parts, List<SharedBlock> shared) {
        this.terms = terms;
        this.shared = shared;
        this.parts = parts;
        part = -1;
        blocks = terms.groupings();
        rootColumns = new ArrayList<>();
        groupings = new Place[terms.groupings().size()];
        int start = 0;
        for (int g : terms.eliminated()) {
            groupings[g] = new Place(start, start);
            start = Math.addExact(start, terms.groupings().get(g).size());
        }
        rootStart = start;
        constantTerm = constantTerm(terms);
        parts.forEach(this::placeTerms);
        for (int g = 0; g < groupings.length; g++) {
            if (!terms.eliminated().contains(g)) {
                groupings[g] = next();
                for (int k = terms.groupings().get(g).size(); k > 0; k--) {
                    rootColumns.add(SparseVector.of(nextLocal++, 1));
                }
            }
        }
    }

    private static int constantTerm(FrozenTerms terms) {
        return IntStream.range(0, terms.linear().size())
                .filter(t -> terms.linear().get(t).product().spansConstant())
                .findFirst()
                .orElse(-1);
    }

    private void placeTerms(FrozenTerms one) {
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

    public FrozenTerms terms() {
        return terms;
    }

    public int rootStart() {
        return rootStart;
    }

    public Place linear(int term) {
        return linear.get(term);
    }

    /** The place of one curve of a smooth. Its free functions come before its penalized ones. */
    public Place smooth(int term, int curve) {
        MixedModelForm form = terms.smooths().get(term).form();
        Place first = smooths.get(term);
        return new Place(first.local() + curve * form.basis().size(), first.model() + curve * form.size());
    }

    /** The model coefficients under the penalty of one curve: its own, then those of any linear terms that it names. */
    public int[] penalized(int term, int curve) {
        PenalizedTerm smooth = terms.smooths().get(term);
        int first = smooth(term, curve).model();
        IntStream.Builder indices = IntStream.builder();
        IntStream.range(
                        first + smooth.form().free().size(),
                        first + smooth.form().size())
                .forEach(indices);
        Set<String> named = Set.copyOf(smooth.linearTerms());
        for (int t = 0; t < linear.size(); t++) {
            Product product = terms.linear().get(t).product();
            if (named.contains(product.label())) {
                IntStream.range(linear(t).model(), linear(t).model() + product.kept().length)
                        .forEach(indices);
            }
        }
        return indices.build().toArray();
    }

    /** The curves that are predictors, by their first local columns. */
    public Map<Integer, FunctionalTerm> functionalTerms() {
        Map<Integer, FunctionalTerm> curves = new LinkedHashMap<>();
        for (int t = 0; t < smooths.size(); t++) {
            if (terms.smooths().get(t) instanceof FunctionalTerm term) {
                curves.put(smooths.get(t).local(), term);
            }
        }
        return curves;
    }

    public Place grouping(int index) {
        return groupings[index];
    }

    /** The coefficients that one group has, of all the model's formulas. */
    public int blockSize(int grouping) {
        return blocks.get(grouping).blockSize();
    }

    /** The predictor that owns a place in a grouping's block. */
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
                [terms.eliminated().stream()
                                .mapToInt(g -> blocks.get(g).levels().size())
                                .sum()
                        + 1];
        int block = 0;
        for (int g : terms.eliminated()) {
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
        for (int g : groups.isEmpty() ? List.<Integer>of() : terms.eliminated()) {
            strips.addAll(groupStrips(frame, g, groups.get(g)));
        }
        for (int t = 0; t < linear.size(); t++) {
            strips.addAll(terms.linear().get(t).strips(frame, linear.get(t).local()));
        }
        for (int t = 0; t < smooths.size(); t++) {
            strips.addAll(terms.smooths().get(t).strips(frame, smooths.get(t).local()));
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
        List<Strip> own = terms.groupings().get(grouping).strips(frame, first, groups);
        return part < 0 ? own : shared.get(grouping).move(own, part, first, groups);
    }

    /** For each local coefficient, the predictor that owns it. */
    int[] owners() {
        int[] owners = new int[rootStart + nextLocal];
        for (int k = 1; k < parts.size(); k++) {
            Layout own = share(k);
            int first = !own.linear.isEmpty()
                    ? own.linear.get(0).local()
                    : !own.smooths.isEmpty() ? own.smooths.get(0).local() : owners.length;
            Arrays.fill(owners, first, owners.length, k);
        }
        for (int g = 0; g < groupings.length; g++) {
            for (int k = 0; k < blocks.get(g).size(); k++) {
                owners[groupings[g].local() + k] = owner(g, k % blockSize(g));
            }
        }
        return owners;
    }
}
