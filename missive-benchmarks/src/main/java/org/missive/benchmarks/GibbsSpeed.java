package org.missive.benchmarks;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.math.ChainDiagnostics;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.TextTable;
import org.missive.data.Table;
import org.missive.regression.DrawOptions;
import org.missive.regression.Draws;
import org.missive.regression.Factorization;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Link;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.regression.Priors;

/**
 * Effective draws per second on one thread: rotated Gibbs sampling, joint Gibbs sampling, and {@link Jags}. All have the
 * same basis and diffuse priors. The figure is that of the slowest of the predictor's values at three rows. Missive's
 * time is the quickest whole fit in a warm JVM, and JAGS's is its whole process. Arguments choose cases by number.
 */
public final class GibbsSpeed {
    private static final int POINTS = 3;
    private static final long TIMED_NANOSECONDS = 3_000_000_000L;

    private static final List<Case> CASES = List.of(
            new Case("Gaussian, 1 smooth, k=25", 200, 1, 25, 0, /* probit= */ false, 5000),
            new Case("Gaussian, 1 smooth, k=50", 200, 1, 50, 0, /* probit= */ false, 3000),
            new Case("Gaussian, 4 smooths, k=25", 400, 4, 25, 0, /* probit= */ false, 1000),
            new Case("probit, 1 smooth, k=25", 400, 1, 25, 0, /* probit= */ true, 2000),
            new Case("Gaussian, 100 group curves", 1500, 1, 25, 100, /* probit= */ false, 600),
            new Case("probit, 50 group curves", 1500, 1, 25, 50, /* probit= */ true, 600));

    /**
     * A model and its data.
     *
     * @param draws how many JAGS keeps; Missive keeps at least 2000
     */
    private record Case(String name, int rows, int smooths, int size, int groups, boolean probit, int draws) {
        String formula() {
            return IntStream.range(0, smooths)
                    .mapToObj(j -> "s(x" + j + ", k=" + size + ")")
                    .collect(Collectors.joining(" + ", "y ~ ", groups > 0 ? " + s(x0, g, bs='fs', k=11)" : ""));
        }
    }

    private final Case study;
    private final double[][] x;
    private final int[] groups;
    private final double[] y;

    private GibbsSpeed(Case study) {
        this.study = study;
        Randomness random = new Randomness(1);
        x = Stream.generate(() -> DoubleStream.generate(random::uniform)
                        .limit(study.rows())
                        .toArray())
                .limit(study.smooths())
                .toArray(double[][]::new);
        groups = IntStream.range(0, study.rows())
                .map(i -> i % Math.max(study.groups(), 1))
                .toArray();
        double[] effects = random.normals(3 * study.groups());
        y = new double[study.rows()];
        for (int i = 0; i < y.length; i++) {
            double value = (study.probit() ? 1 : 0.5) * random.normal();
            for (int j = 0; j < x.length; j++) {
                value += Math.sin((j + 2) * Math.PI * x[j][i]);
            }
            for (int k = 0; k < 3 && effects.length > 0; k++) {
                value += 0.7 * effects[3 * groups[i] + k] * Math.cos(k * Math.PI * x[0][i]);
            }
            y[i] = !study.probit() ? value : value > 0 ? 1 : 0;
        }
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        TextTable table = new TextTable("", "rotated", "joint", "JAGS", "over joint", "over JAGS");
        for (Case study : arguments.length == 0
                ? CASES
                : Arrays.stream(arguments)
                        .map(number -> CASES.get(Integer.parseInt(number) - 1))
                        .toList()) {
            GibbsSpeed sampling = new GibbsSpeed(study);
            double rotated = sampling.own(Factorization.ROTATED);
            double joint = sampling.own(Factorization.NONE);
            double jags = sampling.jags();
            table.add(
                    study.name(),
                    TextTable.fixed(rotated, 0),
                    TextTable.fixed(joint, 0),
                    TextTable.fixed(jags, 0),
                    TextTable.fixed(rotated / joint, 1),
                    TextTable.fixed(rotated / jags, 0));
        }
        System.out.println(table);
    }

    private Table table(int rows) {
        Table.Builder builder = Table.builder().add("y", Arrays.copyOf(y, rows)).add("g", Arrays.copyOf(groups, rows));
        for (int j = 0; j < x.length; j++) {
            builder.add("x" + j, Arrays.copyOf(x[j], rows));
        }
        return builder.build();
    }

    private FitOptions options() {
        return (study.probit() ? FitOptions.of(Family.BINOMIAL).withLink(Link.PROBIT) : FitOptions.defaults())
                .withPriors(Priors.DIFFUSE)
                .withThreads(1)
                .withLeaveOneOut(false);
    }

    private double own(Factorization factorization) {
        int count = Math.max(study.draws(), 2000);
        FitOptions options = options()
                .withMethod(Method.GIBBS)
                .withFactorization(factorization)
                .withDraws(count)
                .withChains(2);
        Missive.fit(table(y.length), study.formula(), options.withDraws(100));
        Fit fit;
        double seconds = Double.POSITIVE_INFINITY;
        long end = System.nanoTime() + TIMED_NANOSECONDS;
        do {
            long start = System.nanoTime();
            fit = Missive.fit(table(y.length), study.formula(), options);
            seconds = Math.min(seconds, 1e-9 * (System.nanoTime() - start));
        } while (System.nanoTime() < end);
        Draws draws = fit.draws(DrawOptions.defaults().withCount(count).at(table(POINTS)));
        return leastSize(point -> draws.column("eta[" + (point + 1) + "]")) / seconds;
    }

    private double jags() throws IOException, InterruptedException {
        Fit fit = Missive.fit(table(y.length), study.formula(), options().withMethod(Method.VMP));
        Jags.Chains chains = new Jags(fit, x, groups, y, study.probit()).run(study.draws(), POINTS);
        return leastSize(point -> chains.predictors()[point]) / chains.seconds();
    }

    private static double leastSize(IntFunction<double[]> draws) {
        return IntStream.range(0, POINTS)
                .mapToDouble(point ->
                        ChainDiagnostics.of(new double[][] {draws.apply(point)}).effectiveSize())
                .min()
                .orElseThrow();
    }
}
