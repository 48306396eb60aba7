package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.PointCloud;
import org.missive.core.internal.likelihood.RowSums;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.model.Layout;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.MixturePosterior;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.stream.PatternGrowth;

/** Puts the shards' groups and the fit of the root together, as the ordinary fit of the whole model. */
final class ShardMerger {
    /**
     * One shard's sums.
     *
     * @param labels its groups in each eliminated grouping
     * @param root packed
     */
    record Piece(
            List<List<String>> labels,
            SerializedValue<BlockPattern> pattern,
            double[] panels,
            double[] root,
            double[] shift,
            double constant,
            double logWeights)
            implements Serializable {}

    private ShardMerger() {}

    /** Assembles a fit, given the pieces of each component. Components with the same sums must give the same list. */
    static Fitted of(Fitted ofRoot, RegressionModel model, Function<Component, List<Piece>> pieces) {
        List<Component> given = ofRoot.posterior().components();
        BlockPattern pattern = pattern(model, pieces.apply(given.get(0)));
        ModelPriors priors = PatternGrowth.carry(ofRoot.priors(), ofRoot.model(), model);
        Nodes nodes = Nodes.of(model, pattern, priors);
        IdentityHashMap<List<Piece>, RowTotals> totals = new IdentityHashMap<>();
        List<Component> components = new ArrayList<>();
        for (Component component : given) {
            RowTotals own = totals.computeIfAbsent(
                    pieces.apply(component), all -> totals(model, pattern, all, component.totals()));
            State beliefs = new State();
            copy(ofRoot.nodes().hyperparameters(), component.beliefs(), nodes.hyperparameters(), beliefs);
            copy(ofRoot.nodes().priorSites(), component.beliefs(), nodes.priorSites(), beliefs);
            Graphs.of(nodes, priors, own.fragments(nodes, model)).update(nodes.coefficients(), beliefs);
            components.add(new Component(component.weight(), beliefs, own));
        }
        Hyperposterior joint = ofRoot.posterior().hyperparameters() instanceof PointCloud cloud ? cloud : null;
        return new Fitted(model, nodes, priors, MixturePosterior.of(nodes, components, joint, null), ofRoot.account());
    }

    @SuppressWarnings("unchecked") // the two lists hold slots of the same kinds, in the same order
    private static void copy(List<? extends Slot<?>> from, State source, List<? extends Slot<?>> to, State target) {
        for (int k = 0; k < from.size(); k++) {
            target.set((Slot<Object>) to.get(k), source.get(from.get(k)));
        }
    }

    /** The place of each of a piece's local coefficients among the whole model's. */
    private static int[] places(RegressionModel model, Piece piece) {
        Layout layout = model.layout();
        IntStream.Builder places = IntStream.builder();
        for (int k = 0; k < piece.labels().size(); k++) {
            int g = model.terms().eliminated().get(k);
            for (String label : piece.labels().get(k)) {
                int first = layout.grouping(g).local()
                        + layout.blockSize(g)
                                * model.terms().groupings().get(g).levels().code(label);
                IntStream.range(first, first + layout.blockSize(g)).forEach(places);
            }
        }
        IntStream.range(
                        layout.rootStart(),
                        layout.rootStart() + piece.pattern().open().rootSize())
                .forEach(places);
        return places.build().toArray();
    }

    /** A block is tied to one group of each outer grouping, so its neighbours keep their order and its panel its shape. */
    private static BlockPattern pattern(RegressionModel model, List<Piece> pieces) {
        int[] starts = model.layout().blockStarts();
        int[][] neighbours = new int[starts.length - 1][];
        for (Piece piece : pieces) {
            BlockPattern own = piece.pattern().open();
            int[] places = places(model, piece);
            for (int block = 0; block < own.blocks(); block++) {
                neighbours[Arrays.binarySearch(starts, places[own.firstColumn(block)])] = Arrays.stream(
                                own.neighbours(), own.neighbourStarts()[block], own.neighbourStarts()[block + 1])
                        .map(column -> places[column])
                        .toArray();
            }
        }
        int[] firstNeighbours = new int[starts.length];
        for (int block = 0; block < neighbours.length; block++) {
            firstNeighbours[block + 1] = firstNeighbours[block] + neighbours[block].length;
        }
        return new BlockPattern(
                starts,
                firstNeighbours,
                Arrays.stream(neighbours).flatMapToInt(Arrays::stream).toArray(),
                model.layout().transform().localSize());
    }

    private static RowTotals totals(
            RegressionModel model, BlockPattern pattern, List<Piece> pieces, RowTotals ofDriver) {
        double[] panels = new double[pattern.panelEntries()];
        double[] root = new double[pieces.get(0).root().length];
        double[] shift = new double[pattern.columns()];
        double constant = ofDriver.sums().constant();
        double logWeights = 0;
        for (Piece piece : pieces) {
            BlockPattern own = piece.pattern().open();
            int[] places = places(model, piece);
            for (int block = 0; block < own.blocks(); block++) {
                System.arraycopy(
                        piece.panels(),
                        own.firstEntry(block),
                        panels,
                        pattern.rowEntry(places[own.firstColumn(block)]),
                        own.size(block) * own.width(block));
            }
            new SparseVector(places, piece.shift()).addTo(shift, 0, 1);
            Vectors.addScaled(root, 1, piece.root());
            constant += piece.constant();
            logWeights += piece.logWeights();
        }
        return new RowTotals(
                new QuadraticForm(BlockMatrix.unpack(pattern, panels, root), shift, constant),
                ofDriver.rows(),
                model.isConjugate()
                        ? Map.of(0, new RowSums.Squares(constant, (double) ofDriver.rows(), logWeights))
                        : Map.of());
    }
}
