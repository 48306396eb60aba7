package org.missive.core.internal.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.SiteMode;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.SparseGaussianLikelihood;
import org.missive.core.internal.linalg.RootTransform;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

class CovarianceCurvatureTest {
    private static final int ORDER = 5;
    private static final int GROUPS = 30;

    /** With no root there are no ties between groups, and the closed form is exact. */
    @Property(tries = 5, seed = "1")
    void equalsTheDifferencesOfTheGradient(@ForAll long seed) {
        Randomness random = new Randomness(seed);
        int rows = 4 * GROUPS;
        int[] groups = IntStream.range(0, rows).map(row -> row / 4).toArray();
        int[] starts =
                IntStream.rangeClosed(0, GROUPS).map(group -> ORDER * group).toArray();
        Design design = new Design(
                rows,
                IntStream.range(0, ORDER)
                        .mapToObj(k -> new ColumnStrip(k, ORDER, groups, random.normals(rows)))
                        .toList(),
                starts,
                0);
        CoefficientNode node = new CoefficientNode(design.pattern(), RootTransform.identity(0));
        CovarianceNode covariance = new CovarianceNode(ORDER, 1);
        CovarianceNode noise = CovarianceNode.variance();
        GaussianLikelihood likelihood = GaussianLikelihood.of(
                node, noise, design, Responses.of(Vectors.scaled(2, random.normals(rows))), Workers.SERIAL);
        FactorGraph graph = new FactorGraph(
                List.of(
                        SparseGaussianLikelihood.among(4, likelihood),
                        new GaussianPenalty(node, Arrays.copyOf(starts, GROUPS), covariance)),
                List.of(covariance, noise));
        int n = covariance.dimension();
        double[] place = Vectors.scaled(0.3, random.normals(n + 1));
        HyperparameterPosterior posterior = new HyperparameterPosterior(graph, new State(), SiteMode.HELD);
        HyperparameterPosterior.Gradient middle = posterior.gradient(place);

        double[] curvature = CovarianceCurvature.of(graph).get(0).at(middle.state());

        for (int j = 0; j < n; j++) {
            double[] moved = place.clone();
            moved[j] += 1e-6;
            double[] fall = Vectors.scaled(
                    1e6,
                    Vectors.along(
                            middle.gradient(), -1, posterior.gradient(moved).gradient()));
            assertThat(Arrays.copyOfRange(curvature, j * n, (j + 1) * n))
                    .containsExactly(Arrays.copyOf(fall, n), within(0.01));
        }
        assertThat(graph.fragments().get(0).expectedLogFactor(middle.state()))
                .isCloseTo(likelihood.expectedLogFactor(middle.state()), within(1e-8));
    }
}
