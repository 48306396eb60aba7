package org.missive.models.internal.belief;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.BlockFactor;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.models.internal.program.Statement;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Latent;

/**
 * One joint Gaussian over all the entries of some variables, with a precision as sparse as their factors leave it.
 *
 * <p>Where ties are cut, or entries are point estimates, the best factorized Gaussian still has the joint mean, and
 * each group's own block of the precision. So it is found in one step, where coordinate ascent would take many.
 */
public final class GaussianField implements Field {
    /** Which of the tied entries to visit. */
    private enum Pairs {
        KEPT,
        ALL
    }

    private static final double FIRST_PRECISION = 100; // holds a given start through the first sweep
    private static final int[] NONE = {};

    private final Map<Latent, Integer> firsts = new LinkedHashMap<>();
    private final List<Tie> ties = new ArrayList<>();
    private final BitSet points = new BitSet();
    private int size;
    private @Nullable Sparsity joint;
    private @Nullable Split split;

    private record Tie(int[] one, int[] other, boolean kept) {}

    /** The pattern of the groups alone, and the ties within them. */
    private record Split(Sparsity sparsity, int[][] neighbours) {}

    /** Adds a variable, while the graph is built. */
    public void add(Latent latent, boolean point) {
        firsts.put(latent, size);
        points.set(size, size + latent.size(), point);
        size += latent.size();
    }

    @Override
    public int first(Latent latent) {
        return Objects.requireNonNull(firsts.get(latent));
    }

    @Override
    public void tie(int[] one, int[] other, boolean kept) {
        if (one != other) {
            ties.add(new Tie(one, other, kept));
        }
    }

    @Override
    public void seal() {
        int[][] neighbours = neighbours();
        joint = ordered(neighbours);
        if (!points.isEmpty() || ties.stream().anyMatch(tie -> !tie.kept())) {
            DisjointSets groups = new DisjointSets(size);
            forEachPair(Pairs.KEPT, (one, other) -> {
                if (!points.get(one) && !points.get(other)) {
                    groups.merge(one, other);
                }
            });
            int[][] within = new int[size][];
            Arrays.setAll(
                    within,
                    entry -> Arrays.stream(neighbours[entry])
                            .filter(other -> groups.leader(other) == groups.leader(entry))
                            .toArray());
            split = new Split(ordered(within), within);
        }
        ties.clear();
    }

    private Sparsity ordered(int[][] neighbours) {
        Sparsity sparsity = Sparsity.of(neighbours, firsts.keySet().stream().noneMatch(Latent::inBranch));
        if (sparsity == null) {
            Statement largest = Collections.max(firsts.keySet(), Comparator.comparingInt(Latent::size))
                    .statement();
            throw new BadInputException(
                    largest.place(),
                    "the " + size + " Gaussian unknowns tied to " + largest.name()
                            + " are too densely linked to hold jointly; use fewer levels or fewer crossed effects");
        }
        return sparsity;
    }

    private interface PairVisitor {
        void visit(int one, int other);
    }

    private void forEachPair(Pairs pairs, PairVisitor visitor) {
        for (Tie tie : ties) {
            for (int row = 0;
                    (tie.kept() || pairs == Pairs.ALL) && row < Math.max(tie.one().length, tie.other().length);
                    row++) {
                int one = Columns.at(tie.one(), row);
                int other = Columns.at(tie.other(), row);
                if (one != other
                        && (row == 0
                                || one != Columns.at(tie.one(), row - 1)
                                || other != Columns.at(tie.other(), row - 1))) {
                    visitor.visit(one, other);
                }
            }
        }
    }

    private int[][] neighbours() {
        int[] counts = new int[size];
        forEachPair(Pairs.ALL, (one, other) -> {
            counts[one]++;
            counts[other]++;
        });
        int[][] neighbours = new int[size][];
        Arrays.setAll(neighbours, entry -> counts[entry] == 0 ? NONE : new int[counts[entry]]);
        forEachPair(Pairs.ALL, (one, other) -> {
            neighbours[one][--counts[one]] = other;
            neighbours[other][--counts[other]] = one;
        });
        Arrays.setAll(neighbours, entry -> distinct(neighbours[entry]));
        return neighbours;
    }

    private static int[] distinct(int[] values) {
        Arrays.sort(values);
        int count = 0;
        for (int value : values) {
            if (count == 0 || values[count - 1] != value) {
                values[count++] = value;
            }
        }
        return count == values.length ? values : Arrays.copyOf(values, count);
    }

    private Sparsity joint() {
        return Objects.requireNonNull(joint);
    }

    /** The numbers in one factor of the precision. */
    public long footprint() {
        return joint().pattern().panelEntries()
                + (long) joint().pattern().rootSize() * joint().pattern().rootSize();
    }

    @Override
    public Quadratics emptyInbox() {
        return new Natural(BlockMatrix.zero(joint().pattern()), new double[size]);
    }

    @Override
    public Moments start(Start start) {
        Natural natural = (Natural) emptyInbox();
        firsts.forEach((latent, first) -> {
            for (int entry = 0; entry < latent.size(); entry++) {
                double value = start.value(latent, entry);
                natural.linear[first + entry] = Double.isNaN(value) ? 0 : FIRST_PRECISION * value;
                natural.addProduct(first + entry, first + entry, -0.5 * FIRST_PRECISION);
            }
        });
        return new Joint(natural);
    }

    @Override
    public Moments step(Quadratics inbox, Moments earlier, double length) {
        Natural natural = (Natural) inbox;
        natural.applyScales();
        if (length == 1) {
            return new Joint(natural);
        }
        Natural before = ((Joint) earlier).natural;
        BlockMatrix precision = BlockMatrix.zero(joint().pattern());
        precision.addScaled(length, natural.precision);
        precision.addScaled(1 - length, before.precision);
        return new Joint(new Natural(precision, Vectors.between(before.linear, natural.linear, length)));
    }

    @Override
    public Moments beyond(Moments earlier, Moments later, double length) {
        return step(((Joint) later).natural, earlier, length);
    }

    private final class Natural implements Quadratics {
        private final Sparsity sparsity = joint();
        private final BlockMatrix precision;
        private final double[] linear;
        private double @Nullable [] scales;

        Natural(BlockMatrix precision, double[] linear) {
            this.precision = precision;
            this.linear = linear;
        }

        @Override
        public double[] linear() {
            return linear;
        }

        @Override
        public void addProduct(int one, int other, double coefficient) {
            sparsity.add(precision, one, other, one == other ? -2 * coefficient : -coefficient);
        }

        @Override
        public void rescale(double[] byEntry) {
            scales = byEntry;
        }

        /** A field that is rescaled has no root, so every entry has a row of a panel. */
        void applyScales() {
            BlockPattern pattern = sparsity.pattern();
            for (int entry = 0; scales != null && entry < size; entry++) {
                int column = sparsity.columns()[entry];
                int row = pattern.rowEntry(column);
                for (int at = row + pattern.width(pattern.blockOf(column)) - 1; at >= row; at--) {
                    precision.panels()[at] *= scales[entry];
                }
                linear[entry] *= scales[entry];
            }
            scales = null;
        }
    }

    private final class Joint implements Moments {
        private final Natural natural;
        private final double[] means;
        private final Sparsity sparsity;
        private final BlockFactor factor;

        Joint(Natural natural) {
            this.natural = natural;
            BlockMatrix precision = natural.precision;
            BlockFactor whole = joint().factor(new BlockMatrix(
                    precision.pattern(),
                    precision.panels().clone(),
                    precision.root().clone()));
            means = Columns.gather(
                    whole.solve(
                            joint().toColumns(natural.linear),
                            new double[precision.pattern().rootSize()]),
                    joint().columns());
            sparsity = split == null ? joint() : split.sparsity();
            factor = split == null ? whole : sparsity.factor(withinGroups(split, precision));
        }

        private BlockMatrix withinGroups(Split groups, BlockMatrix precision) {
            BlockMatrix within = BlockMatrix.zero(groups.sparsity().pattern());
            for (int entry = 0; entry < size; entry++) {
                groups.sparsity()
                        .add(within, entry, entry, points.get(entry) ? 1 : joint().get(precision, entry, entry));
                for (int other : groups.neighbours()[entry]) {
                    if (other > entry) {
                        groups.sparsity().add(within, entry, other, joint().get(precision, entry, other));
                    }
                }
            }
            return within;
        }

        @Override
        public double[] means() {
            return means;
        }

        @Override
        public double covariance(int one, int other) {
            boolean apart = split != null
                    && (one == other ? points.get(one) : Arrays.binarySearch(split.neighbours()[one], other) < 0);
            return apart ? 0 : sparsity.get(factor.localInverse(), one, other);
        }

        @Override
        public double entropy() {
            return 0.5 * ((size - points.cardinality()) * (1 + Normal.LOG_TWO_PI) - factor.logDeterminant());
        }

        /** An entry's share is its entropy given the later columns. */
        @Override
        public double[] entropies() {
            double[] entropies = new double[size];
            Arrays.setAll(
                    entropies,
                    entry -> points.get(entry)
                            ? 0
                            : 0.5 * (1 + Normal.LOG_TWO_PI)
                                    + Math.log(factor.conditionalSd(sparsity.columns()[entry])));
            return entropies;
        }

        @Override
        public double[] draw(Randomness random) {
            double[] noise = Columns.gather(factor.colour(random.normals(size)), sparsity.columns());
            points.stream().forEach(entry -> noise[entry] = 0);
            return Vectors.along(means, 1, noise);
        }
    }
}
