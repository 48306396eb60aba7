package org.missive.models.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.belief.Precisions;
import org.missive.models.internal.belief.SampledField;
import org.missive.models.internal.belief.Scalars;
import org.missive.models.internal.belief.Shares;
import org.missive.models.internal.belief.Spreads;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.factor.CompiledGraph;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.unroll.Definition;
import org.missive.models.internal.unroll.ModelArray;

/** The marginals of a solution's cells: from the beliefs where a cell was inferred, and otherwise from seeded draws. */
public final class Summaries {
    /** Cells are drawn this many at a time, always in the same batches, so a marginal does not depend on what else was asked for. */
    private static final int BATCH = 1024;

    /** The quantiles kept for all the cells of a batch together. */
    private static final int KEPT_QUANTILES = 500 * BATCH;

    private final Solution solution;
    private final CompiledGraph compiled;
    private final Map<JointDraws.Cell, List<Marginal>> batches = new ConcurrentHashMap<>();

    public Summaries(Solution solution) {
        this.solution = solution;
        this.compiled = solution.compiled();
    }

    public Solution solution() {
        return solution;
    }

    /** The arrays that have an unknown cell, in the order they are defined. */
    public List<ModelArray> unknownArrays() {
        return solution.layout().definitions().stream()
                .filter(Definition::defines)
                .map(Definition::array)
                .distinct()
                .filter(array -> IntStream.range(0, array.size()).anyMatch(cell -> isUnknown(array, cell)))
                .toList();
    }

    public ModelArray array(String name) {
        ModelArray array = solution.layout().arrays().get(name);
        if (array == null || array.size() == 0) {
            throw new BadInputException(
                    name,
                    "the model has no such array; "
                            + Words.suggest(
                                    name,
                                    unknownArrays().stream()
                                            .map(ModelArray::name)
                                            .toList(),
                                    "unknowns"));
        }
        return array;
    }

    /** An inferred cell. */
    private record Entry(Latent latent, int index) {}

    private static @Nullable Entry entry(ModelArray array, int cell) {
        Definition definer = array.definer(cell);
        Latent latent = definer == null ? null : definer.latent();
        return definer == null || latent == null || definer.entry(array.offset(cell)) < 0
                ? null
                : new Entry(latent, definer.entry(array.offset(cell)));
    }

    /** Whether a cell is defined and not fixed by the data. */
    public static boolean isUnknown(ModelArray array, int cell) {
        return Double.isNaN(array.value(cell)) && array.definer(cell) != null;
    }

    public double mean(ModelArray array, int cell) {
        Entry entry = entry(array, cell);
        if (entry != null && solution.states().size() == 1 && entry.latent().kind() == Latent.Kind.GAUSSIAN) {
            Field field = (Field) compiled.wiring().node(entry.latent());
            return solution.states().get(0).get(field).means()[field.first(entry.latent()) + entry.index()];
        }
        return marginal(array, cell).mean();
    }

    public Marginal marginal(ModelArray array, int cell) {
        Entry entry = entry(array, cell);
        if (entry == null) {
            return isUnknown(array, cell) ? drawn(array, cell) : Spreads.point(array.value(cell));
        }
        if (entry.latent().kind() == Latent.Kind.DISCRETE) {
            int choice = entry.latent().choices().get(entry.index());
            return Spreads.discrete(compiled.unrolled().choices().lowest(choice), mixed(choice));
        }
        DoubleUnaryOperator byDraws = probability -> drawn(array, cell).quantile(probability);
        List<Marginal> parts = solution.states().stream()
                .map(state -> given(state, entry, byDraws))
                .toList();
        if (parts.size() == 1) {
            return parts.get(0);
        }
        double[] sds = parts.stream().mapToDouble(Marginal::sd).toArray();
        NormalMixture mixture = new NormalMixture(
                solution.weights(), parts.stream().mapToDouble(Marginal::mean).toArray(), sds);
        return entry.latent().kind() == Latent.Kind.GAUSSIAN
                ? mixture
                : new QuantileMarginal(mixture.mean(), mixture.sd(), byDraws);
    }

    private Marginal given(State state, Entry entry, DoubleUnaryOperator byDraws) {
        Unknown<?, ?> node = compiled.wiring().node(entry.latent());
        if (node instanceof Field field) {
            int place = field.first(entry.latent()) + entry.index();
            Marginal gaussian = Spreads.gaussian(
                    state.get(field).means()[place], state.get(field).covariance(place, place));
            return field instanceof SampledField
                    ? new QuantileMarginal(gaussian.mean(), gaussian.sd(), byDraws)
                    : gaussian;
        }
        if (node instanceof Precisions wishart) {
            return new QuantileMarginal(
                    state.get(wishart).means()[entry.index()],
                    Math.sqrt(wishart.variance(state.get(wishart), entry.index())),
                    byDraws);
        }
        return node instanceof Shares shares
                ? shares.marginal(state.get(shares), entry.index())
                : ((Scalars) node).marginal(state.get((Scalars) node), entry.index());
    }

    private double[] mixed(int choice) {
        double[] sum = new double[compiled.unrolled().choices().size(choice)];
        for (int index = 0; index < solution.weights().length; index++) {
            Vectors.addScaled(
                    sum,
                    solution.weights()[index],
                    compiled.discreteNodes().probabilities(solution.states().get(index), choice));
        }
        return sum;
    }

    /** The probability that a cell has a value. It is exact where the cell was summed over, and otherwise a share of the draws. */
    public double probability(ModelArray array, int cell, int value) {
        Entry entry = entry(array, cell);
        if (entry == null || entry.latent().kind() != Latent.Kind.DISCRETE) {
            return isUnknown(array, cell) ? drawn(array, cell).share(value) : array.value(cell) == value ? 1 : 0;
        }
        int choice = entry.latent().choices().get(entry.index());
        long pick = (long) value - compiled.unrolled().choices().lowest(choice);
        return pick < 0 || pick >= compiled.unrolled().choices().size(choice) ? 0 : mixed(choice)[(int) pick];
    }

    /** For each array, and each of its cells, the values in some joint draws. */
    public List<double[][]> draws(List<ModelArray> arrays, int count) {
        List<JointDraws.Cell> cells = arrays.stream()
                .flatMap(array -> IntStream.range(0, array.size()).mapToObj(cell -> new JointDraws.Cell(array, cell)))
                .toList();
        double[][] all = JointDraws.of(solution, cells, count);
        List<double[][]> byArray = new ArrayList<>();
        int first = 0;
        for (ModelArray array : arrays) {
            byArray.add(Arrays.copyOfRange(all, first, first + array.size()));
            first += array.size();
        }
        return byArray;
    }

    private Drawn drawn(ModelArray array, int cell) {
        List<Marginal> batch = batches.computeIfAbsent(new JointDraws.Cell(array, cell - cell % BATCH), first -> {
            List<JointDraws.Cell> cells = IntStream.range(first.index(), Math.min(first.index() + BATCH, array.size()))
                    .mapToObj(index -> new JointDraws.Cell(array, index))
                    .toList();
            return Arrays.stream(
                            JointDraws.of(solution, cells, solution.settings().draws()))
                    .<Marginal>map(draws -> Drawn.of(draws, KEPT_QUANTILES / cells.size()))
                    .toList();
        });
        return (Drawn) batch.get(cell % BATCH);
    }

    /** The moments of some draws, and evenly spaced quantiles of them. */
    private record Drawn(double mean, double sd, double[] sorted) implements Marginal {
        static Drawn of(double[] draws, int most) {
            Marginal all = QuantileMarginal.ofDraws(draws);
            double[] sorted = new double[Math.min(most, draws.length)];
            Arrays.setAll(sorted, i -> draws[(int) ((i + 0.5) * draws.length / sorted.length)]);
            return new Drawn(all.mean(), all.sd(), sorted);
        }

        @Override
        public double quantile(double probability) {
            return new QuantileMarginal(mean, sd, this::between).quantile(probability);
        }

        /** Whole numbers are not interpolated, since they are likely to be counts. */
        private double between(double probability) {
            double place = Math.max(0, probability * sorted.length - 0.5);
            double below = sorted[(int) place];
            double above = sorted[Math.min((int) place + 1, sorted.length - 1)];
            double share = below % 1 == 0 && above % 1 == 0 ? Math.rint(place % 1) : place % 1;
            return below + share * (above - below);
        }

        double share(int value) {
            return Arrays.stream(sorted).filter(draw -> draw == value).count() / (double) sorted.length;
        }
    }
}
