package org.missive.core.internal.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.ejml.simple.SimpleMatrix;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.RootTransform;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.RandomDesign;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

class InteriorPointTest {
    @Property(tries = 15, seed = "1")
    void closesTheDualityGap(@ForAll long seed, @ForAll @DoubleRange(min = 0.05, max = 20) double priorSd) {
        int rows = 150;
        RandomDesign random = new RandomDesign(seed, rows, 2);
        Randomness draws = new Randomness(seed);
        double[] y = Arrays.stream(draws.normals(rows)).map(z -> z > 0 ? 1 : 0).toArray();
        double[] weights = Arrays.stream(draws.normals(rows)).map(Math::exp).toArray();
        double[] offsets = draws.normals(rows);
        CoefficientNode node = new CoefficientNode(
                random.design.pattern(),
                RootTransform.identity(random.design.pattern().rootSize()));
        Function<QuadraticForm, Gaussian> given = message -> {
            CoefficientNode.Inbox inbox = node.emptyInbox();
            inbox.add(1, message);
            IntStream.range(0, node.size()).forEach(i -> inbox.addPrecision(i, i, 1 / (priorSd * priorSd)));
            return node.belief(inbox);
        };

        InteriorPoint.Solution solution = InteriorPoint.solve(
                random.design, new Responses(y, null, weights, offsets), given, node, 1e-8, Workers.SERIAL);

        double[] theta = solution.localMean();
        double[] fitted = Matrices.apply(random.dense.getDDRM().data, theta);
        double primal = 0.5 * Vectors.dot(theta, theta) / (priorSd * priorSd);
        double dual = 0;
        double[] signed = new double[rows];
        for (int row = 0; row < rows; row++) {
            double sign = 2 * y[row] - 1;
            assertThat(solution.multipliers()[row]).isBetween(0.0, 2 * weights[row]);
            signed[row] = sign * solution.multipliers()[row];
            primal += 2 * weights[row] * Math.max(1 - sign * (fitted[row] + offsets[row]), 0);
            dual += solution.multipliers()[row] - signed[row] * offsets[row];
        }
        dual -= 0.5
                * Math.pow(
                        priorSd
                                * random.dense
                                        .transpose()
                                        .mult(new SimpleMatrix(signed))
                                        .normF(),
                        2);
        assertThat(solution.outcome().converged()).isTrue();
        assertThat(primal).isCloseTo(dual, withinPercentage(1e-3));
    }
}
