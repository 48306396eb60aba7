package org.missive.models.internal.belief;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.models.general.BugsData;
import org.missive.models.general.BugsModel;
import org.missive.models.general.Infer;
import org.missive.models.general.Posterior;
import org.missive.models.internal.solve.Solution;
import org.missive.models.internal.solve.SolvedPosterior;

/**
 * The contract of every fragment: its message to a node is the gradient of its term of the bound in that node's mean
 * statistics. So when the node's belief is nudged, the term and the mean of the log message change alike.
 */
class MessagesTest {
    private static final double NUDGE = 1e-4;
    private static final String PRIORS = """
            for (k in 1:2) { a[k] ~ dnorm(0, 1); b[k] ~ dnorm(1, 2); t[k] ~ dgamma(3, 2); A[k, 1:2] ~ ddirch(c(2, 3)); P[k, 1:2, 1:2] ~ dwish(R, 4)
              m[k, 1:2] ~ dmnorm(c(0, 1), R) }
            s ~ dunif(0.5, 3); g ~ dbeta(2, 2); h ~ dnorm(1, 1) T(0,); z[1] ~ dcat(c(1, 2))
            for (i in 2:10) { z[i] ~ dcat(A[z[i - 1], ]) }
            for (i in 1:10) { u[i] ~ dbern(g); w[i, 1:2] ~ dmnorm(c(0, 0), R); c[i] ~ dcat(A[1, ])
            """;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y[i] ~ dnorm(a[1] + a[2] * x[i], t[1] * t[2])",
                "y[i] ~ dnorm(a[1] * b[1] + a[1] * b[2] * x[i] + h, 1 / s^2)",
                "y[i] ~ dnorm(a[1] - b[1] * g^x[i], exp(m[1, 1] * x[i]))",
                "y[i] ~ dnorm(a[z[i]] + u[i] * b[1], t[c[i]])",
                "y[i] ~ dnorm(a[z[i]], t[z[i]])",
                "y[i] ~ dt(a[1] + a[2] * x[i], t[1], 4)",
                "y[i] ~ dnorm(a[1] / (3 + exp(b[1] * x[i])), 2)",
                "x[i] ~ dgamma(s, t[1] * exp(a[1] * y[i]))",
                "x[i] ~ dweib(s, t[1])",
                "n[i] ~ dpois(t[c[i]] * exp(a[1] * x[i]))",
                "n[i] ~ dpois(exp(a[1] + b[z[i]] * x[i]))",
                "n[i] ~ dbin(ilogit(a[1] * b[1] + s * a[2]), 5)",
                "n[i] ~ dnegbin(g, s)",
                "Y[i, ] ~ dmnorm(m[c[i], ], P[c[i], , ])",
                "Y[i, ] ~ dmnorm(m[1, ] * x[i], P[1, , ] * t[1])",
                "for (j in 1:2) { Y[i, j] ~ dnorm(inprod(m[j, ], w[i, ]) + a[j], t[c[i]]) }"
            })
    void messagesAreTheGradientsOfTheBound(String likelihood) {
        Randomness random = new Randomness(1);
        BugsData data = BugsData.parse(
                        "n = c(0, 1, 3, 2, 0, 4, 1, 1, 2, 5); x = c(.1, .9, .4, 1.2, .7, .3, 1, .5, .2, .8)")
                .with("R", new double[] {2, 0.5, 0.5, 1}, 2, 2)
                .with("y", random.normals(10))
                .with("Y", random.normals(20), 10, 2);
        for (boolean factorized : new boolean[] {false, true}) {
            Posterior posterior = BugsModel.parse("model {" + PRIORS + likelihood + "} }")
                    .infer(
                            data,
                            Infer.MEAN_FIELD.withMostSweeps(3).withRestarts(1).withFactorized(factorized));
            Solution solution = SolvedPosterior.of(posterior).summaries().solution();
            assertThat(posterior.trace()).hasSize(3).isSorted();
            FactorGraph graph = solution.compiled().graph();
            for (Fragment fragment : graph.fragments()) {
                fragment.edges()
                        .forEach(edge ->
                                check(graph, fragment, edge, solution.run().state()));
            }
        }
    }

    @SuppressWarnings("unchecked")
    private static <I> void check(FactorGraph graph, Fragment fragment, Edge<I> edge, State state) {
        Unknown<I, Belief> node = (Unknown<I, Belief>) edge.node();
        double term = 0;
        double message = 0;
        for (int side = -1; side <= 1; side += 2) {
            State nudged = state.copy();
            nudged.set(node, nudge(graph, node, state, side * NUDGE));
            term += side * fragment.expectedLogFactor(nudged) / NUDGE;
            message += side * meanLogMessage(edge, state, nudged.get(node)) / NUDGE;
        }
        boolean approximate = (Object) node instanceof Scalars scalars
                ? scalars.approximate()
                : fragment.toString().contains("Quadrature");
        assertThat(message).as("%s", node).isCloseTo(term, within((approximate ? 5e-3 : 1e-5) * (1 + Math.abs(term))));
    }

    private static <I> Belief nudge(FactorGraph graph, Unknown<I, Belief> node, State state, double length) {
        Randomness random = new Randomness(2);
        if (state.get(node) instanceof DiscreteNode.Chances chances) {
            return new DiscreteNode.Chances(
                    Arrays.stream(chances.means())
                            .map(mean -> mean * (1 + length * random.normal()))
                            .toArray(),
                    0,
                    null,
                    true);
        }
        I inbox = graph.collect(node, state);
        if (inbox instanceof Tally tally) {
            Arrays.setAll(tally.coefficients(), at -> tally.coefficients()[at] * (1 + random.normal()));
        } else if (inbox instanceof Field.Quadratics quadratics) {
            for (int at = 0; at < quadratics.linear().length; at++) {
                quadratics.linear()[at] += random.normal();
                quadratics.addProduct(at, at, random.normal());
            }
        }
        return node.step(inbox, state.get(node), length);
    }

    @SuppressWarnings("unchecked")
    private static <I> double meanLogMessage(Edge<I> edge, State state, Belief belief) {
        if (belief instanceof Field.Moments moments) {
            Averaged averaged = new Averaged(moments, new double[moments.means().length], new double[1]);
            edge.send().accept(state, (I) averaged);
            return averaged.products()[0] + Vectors.dot(averaged.linear(), moments.means());
        }
        Tally tally = (Tally) edge.node().emptyInbox();
        edge.send().accept(state, (I) tally);
        double mean = Vectors.dot(tally.coefficients(), ((Tallied.Means) belief).means());
        for (int entry = 0; belief instanceof Scalars.Beliefs beliefs && entry < beliefs.grids().length; entry++) {
            int own = entry;
            mean += beliefs.grids()[entry] == null ? 0 : beliefs.grid(entry).mean(x -> tally.curves(own, x));
        }
        return mean;
    }

    /** An inbox that averages what it is sent. */
    private record Averaged(Field.Moments belief, double[] linear, double[] products) implements Field.Quadratics {
        @Override
        public void addProduct(int one, int other, double coefficient) {
            products[0] += coefficient * (belief.means()[one] * belief.means()[other] + belief.covariance(one, other));
        }

        @Override
        public void rescale(double[] byEntry) {
            throw new AssertionError("no variable here is in a branch");
        }
    }
}
