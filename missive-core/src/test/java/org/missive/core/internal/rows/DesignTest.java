package org.missive.core.internal.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.RootTransform;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.util.Workers;

class DesignTest {
    @Property(tries = 60, seed = "1")
    void structuredBackEndsAgreeWithDenseAlgebra(
            @ForAll long seed, @ForAll @IntRange(min = 12, max = 600) int rows, @ForAll @IntRange(max = 2) int levels) {
        RandomDesign random = new RandomDesign(seed, rows, levels);
        double[] weights = new Random(seed).doubles(rows, 0.1, 2).toArray();
        double[] shifts = new Random(seed + 1).doubles(rows, -1, 1).toArray();
        Gaussian belief = ridge(random.design, sums(random.design, weights, shifts, Workers.SERIAL));

        SimpleMatrix c = random.dense;
        SimpleMatrix precision =
                c.transpose().mult(SimpleMatrix.diag(weights)).mult(c).plus(SimpleMatrix.identity(c.getNumCols()));
        SimpleMatrix covariance = precision.invert();
        SimpleMatrix mean = covariance.mult(c.transpose().mult(new SimpleMatrix(shifts)));
        assertThat(belief.mean()).containsExactly(mean.getDDRM().data, within(1e-10));
        assertThat(belief.factor().logDeterminant()).isCloseTo(Math.log(precision.determinant()), within(1e-9));

        SimpleMatrix spread = c.mult(covariance).elementMult(c);
        random.design.scan(Workers.SERIAL, 0, () -> (tile, totals) -> {
            tile.predict(belief.localMean(), belief.factor().localInverse());
            for (int r = 0; r < tile.count(); r++) {
                assertThat(tile.mean(r)).isCloseTo(c.getRow(tile.firstRow() + r).dot(mean), within(1e-10));
                assertThat(tile.variance(r))
                        .isCloseTo(spread.getRow(tile.firstRow() + r).elementSum(), within(1e-10));
            }
        });

        SimpleMatrix any =
                new SimpleMatrix(new Random(seed).doubles(c.getNumCols()).toArray());
        assertThat(belief.factor().inverseForm(SparseVector.run(0, any.getDDRM().data)))
                .isCloseTo(any.dot(covariance.mult(any)), within(1e-9));
    }

    @Test
    void colouredNoiseHasThePosteriorCovariance() {
        RandomDesign random = new RandomDesign(3, 80, 2);
        Gaussian belief =
                ridge(random.design, sums(random.design, Vectors.filled(80, 1), new double[80], Workers.SERIAL));
        SimpleMatrix identity = SimpleMatrix.identity(belief.mean().length);
        SimpleMatrix root = identity.createLike();
        for (int j = 0; j < root.getNumCols(); j++) {
            root.setColumn(j, 0, belief.factor().colour(identity.getRow(j).getDDRM().data));
        }
        SimpleMatrix covariance =
                random.dense.transpose().mult(random.dense).plus(identity).invert();
        assertThat(root.mult(root.transpose()).minus(covariance).normF()).isLessThan(1e-11);
    }

    @Test
    void sumsAreIdenticalOnAnyNumberOfThreads() {
        Design design = new RandomDesign(5, 40_000, 2).design;
        double[] weights = new Random(1).doubles(40_000).toArray();
        QuadraticForm one = sums(design, weights, weights, Workers.SERIAL);
        QuadraticForm many = sums(design, weights, weights, new Workers(5));
        assertThat(many.shift()).isEqualTo(one.shift());
        assertThat(many.precision().root()).isEqualTo(one.precision().root());
        assertThat(many.precision().panels()).isEqualTo(one.precision().panels());
    }

    @Test
    void aModelTooBigForTheHeapIsRefusedWithItsSize() {
        assertThatThrownBy(() -> new Design(2, List.of(ColumnStrip.numbers(0, null)), new int[1], 45_000))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("105.6 GB", "-Xmx138g");
    }

    private static QuadraticForm sums(Design design, double[] weights, double[] shifts, Workers workers) {
        return design.sum(workers, 0, () -> (tile, totals) -> {
                    for (int r = 0; r < tile.count(); r++) {
                        tile.send(r, weights[tile.firstRow() + r], shifts[tile.firstRow() + r]);
                    }
                })
                .form(0);
    }

    private static Gaussian ridge(Design design, QuadraticForm sums) {
        CoefficientNode node = new CoefficientNode(
                design.pattern(), RootTransform.identity(design.pattern().rootSize()));
        CoefficientNode.Inbox inbox = node.emptyInbox();
        inbox.add(1, sums);
        IntStream.range(0, node.size()).forEach(i -> inbox.addPrecision(i, i, 1));
        return node.belief(inbox);
    }
}
