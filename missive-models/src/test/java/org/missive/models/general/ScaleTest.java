package org.missive.models.general;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.missive.models.general.Distribution.gamma;
import static org.missive.models.general.Distribution.gaussian;

import java.lang.management.ManagementFactory;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;

class ScaleTest {
    private static long liveObjects() throws Exception {
        String histogram = (String) ManagementFactory.getPlatformMBeanServer()
                .invoke(
                        new javax.management.ObjectName("com.sun.management:type=DiagnosticCommand"),
                        "gcClassHistogram",
                        new Object[] {null},
                        new String[] {String[].class.getName()});
        return Long.parseLong(
                histogram.substring(histogram.lastIndexOf("Total")).split("\\s+")[1]);
    }

    @Test
    void aMillionObservationsCostNoObjectEach() throws Exception {
        int count = 1_000_000;
        Randomness random = new Randomness(1);
        double[] x = random.normals(count);
        long before = liveObjects();
        Model model = new Model();
        Plate rows = model.plate("row", count);
        Real slope = model.variable("slope", gaussian(0, 0.01));
        Real y = model.variable(
                "y", gaussian(slope.times(model.data("x", x, rows)), model.variable("tau", gamma(1, 1))), rows);
        model.observe(y, Vectors.along(random.normals(count), 3, x));
        Posterior posterior = model.infer();
        assertThat(liveObjects() - before).isLessThan(count / 20);
        assertThat(posterior.of(slope).marginal().mean()).isCloseTo(3, within(0.004));
        assertThat(posterior.of(slope).marginal().sd()).isCloseTo(0.001, withinPercentage(1));
    }

    /** A walk of unit steps from 0 that is seen only at its end is a bridge. */
    @Test
    void aHundredThousandSeparateNodesNeedNoDeepStack() {
        int count = 100_000;
        Model model = new Model();
        Real last = Real.of(0);
        for (int node = 1; node <= count; node++) {
            last = model.variable("x" + node, gaussian(last, Real.of(1)));
        }
        model.observe(last, 500);
        Posterior posterior = model.infer();
        assertThat(posterior.logEvidence()).isCloseTo(Infer.logNormal(500, 0, 1.0 / count), within(1e-5));
        assertThat(Infer.mean(posterior, "x50000")).isCloseTo(250, within(1e-4));
        assertThat(Infer.sd(posterior, "x50000")).isCloseTo(Math.sqrt(count / 4.0), within(1e-4));
    }

    @Test
    void longDeterministicChainsAreEvaluatedWithoutRecursion() {
        String text =
                "for (t in 1:99999) { c[t] <- c[t + 1] + 1; s[t] <- s[t + 1] + 1 }; c[100000] <- 0; s[100000] <- m; m ~ dnorm(c[1], 1); y ~ dnorm(m, 1e12); top <- s[1]";
        assertThat(Infer.mean(
                        Infer.bugs(text, "y = 1e5", InferOptions.defaults().withDraws(2)), "top"))
                .isCloseTo(199_999, within(1e-3));
    }

    @Test
    void anInterruptedThreadStops() {
        InferOptions options = InferOptions.defaults()
                .withProgress((stage, done) -> Thread.currentThread().interrupt());
        assertThatThrownBy(() -> Infer.bugs("m ~ dnorm(0, 1); y ~ dnorm(m, 1)", "y = 1", options))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }
}
