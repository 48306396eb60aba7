package org.missive.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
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
import org.missive.regression.internal.posterior.FitAccess;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.term.Form;

/**
 * Effective draws per second on one thread: rotated Gibbs sampling, joint Gibbs sampling, and JAGS with its glm module,
 * which must be installed. All have the same basis and diffuse priors. The figure is that of the slowest of the
 * predictor's values at three rows. Missive's time is a whole fit in a warm JVM, and JAGS's is its whole process.
 */
public final class GibbsSpeed {
    private static final int DRAWS = 10_000;
    private static final int JAGS_DRAWS = 3000;
    private static final int POINTS = 3;
    private static final long WARMING_NANOSECONDS = 2_500_000_000L;

    private record Case(String name, int rows, int smooths, int size, boolean probit) {
        String formula() {
            return IntStream.range(0, smooths)
                    .mapToObj(j -> "s(x" + j + ", k=" + size + ")")
                    .collect(Collectors.joining(" + ", "y ~ ", ""));
        }
    }

    private final Case study;
    private final double[][] x;
    private final double[] y;

    private GibbsSpeed(Case study) {
        this.study = study;
        Randomness random = new Randomness(1);
        x = Stream.generate(() -> DoubleStream.generate(random::uniform)
                        .limit(study.rows())
                        .toArray())
                .limit(study.smooths())
                .toArray(double[][]::new);
        y = new double[study.rows()];
        for (int i = 0; i < y.length; i++) {
            double value = (study.probit() ? 1 : 0.5) * random.normal();
            for (int j = 0; j < x.length; j++) {
                value += Math.sin((j + 2) * Math.PI * x[j][i]);
            }
            y[i] = !study.probit() ? value : value > 0 ? 1 : 0;
        }
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        TextTable table = new TextTable("", "rotated", "joint", "JAGS", "over joint", "over JAGS");
        for (Case study : List.of(
                new Case("Gaussian, 1 smooth, k=25", 200, 1, 25, false),
                new Case("Gaussian, 1 smooth, k=50", 200, 1, 50, false),
                new Case("Gaussian, 4 smooths, k=25", 400, 4, 25, false),
                new Case("probit, 1 smooth, k=25", 400, 1, 25, true))) {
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
        Table.Builder builder = Table.builder().add("y", Arrays.copyOf(y, rows));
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
        FitOptions options = options()
                .withMethod(Method.GIBBS)
                .withFactorization(factorization)
                .withDraws(study.smooths() > 1 || study.probit() ? DRAWS / 3 : DRAWS)
                .withChains(2);
        Fit fit;
        double seconds;
        long warm = System.nanoTime() + WARMING_NANOSECONDS;
        do {
            long start = System.nanoTime();
            fit = Missive.fit(table(y.length), study.formula(), options);
            seconds = 1e-9 * (System.nanoTime() - start);
        } while (System.nanoTime() < warm);
        Draws draws = fit.draws(DrawOptions.defaults()
                .withCount(FitAccess.open(fit).posterior().components().size())
                .at(table(POINTS)));
        return leastSize(point -> draws.column("eta[" + (point + 1) + "]")) / seconds;
    }

    private static double leastSize(IntFunction<double[]> draws) {
        return IntStream.range(0, POINTS)
                .mapToDouble(point ->
                        ChainDiagnostics.of(new double[][] {draws.apply(point)}).effectiveSize())
                .min()
                .orElseThrow();
    }

    private double jags() throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("missive");
        try {
            Files.writeString(
                    folder.resolve("data.R"),
                    data(FitAccess.open(Missive.fit(table(y.length), study.formula(), options()))));
            Files.writeString(folder.resolve("model.bug"), """
model {
  for (i in 1:n) { eta[i] <- inprod(C[i,], b); %s }
  for (k in 1:p) { b[k] ~ dnorm(0, tau[term[k]]) }
  tau[1] <- 1.0E-10
  for (j in 2:(terms + 2)) { tau[j] ~ dgamma(0.5, a[j]); a[j] ~ dgamma(0.5, 1.0E-10) }
}
""".formatted(
                            study.probit()
                                    ? "probit(m[i]) <- eta[i]; y[i] ~ dbern(m[i])"
                                    : "y[i] ~ dnorm(eta[i], tau[terms + 2])"));
            String ones = "c(NA" + ", 1".repeat(study.smooths() + 1) + ")\n";
            Files.writeString(
                    folder.resolve("start.R"),
                    "tau <- " + ones + "a <- " + ones
                            + "\".RNG.name\" <- \"base::Mersenne-Twister\"\n\".RNG.seed\" <- 1\n");
            Files.writeString(
                    folder.resolve("script"),
                    String.join(
                            "\n",
                            "load glm",
                            "model in model.bug",
                            "data in data.R",
                            "compile",
                            "parameters in start.R",
                            "initialize",
                            "update 300",
                            "monitor eta[1:" + POINTS + "]",
                            "update " + JAGS_DRAWS,
                            "coda *",
                            "exit\n"));
            long start = System.nanoTime();
            new ProcessBuilder("jags", "script")
                    .directory(folder.toFile())
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start()
                    .waitFor();
            double seconds = 1e-9 * (System.nanoTime() - start);
            double[] draws = Files.readAllLines(folder.resolve("CODAchain1.txt")).stream()
                    .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                    .toArray();
            return leastSize(point -> Arrays.copyOfRange(draws, point * JAGS_DRAWS, (point + 1) * JAGS_DRAWS))
                    / seconds;
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(folder);
        }
    }

    /** The design in model coefficients, column after column, and the term whose variance each column has. */
    private String data(Fitted fitted) {
        List<double[]> columns = new ArrayList<>(List.of(Vectors.filled(y.length, 1)));
        List<Integer> terms = new ArrayList<>(List.of(1));
        for (int j = 0; j < x.length; j++) {
            Form form = fitted.nodes().curves().get(j).term().form();
            for (SparseVector function : form.columns(0)) {
                double[] weights = new double[form.basis().size()];
                function.addTo(weights, 0, 1);
                terms.add(columns.size() - 1 - j * form.size() < form.free().size() ? 1 : j + 2);
                columns.add(Arrays.stream(x[j])
                        .map(value -> form.basis().at(new double[] {value}, 0).dot(weights))
                        .toArray());
            }
        }
        return "n <- " + y.length + "\np <- " + columns.size() + "\nterms <- " + x.length + "\ny <- "
                + vector(Arrays.stream(y)) + "\nterm <- "
                + vector(terms.stream().mapToDouble(term -> term)) + "\nC <- structure("
                + vector(columns.stream().flatMapToDouble(Arrays::stream)) + ", .Dim = c(" + y.length + ", "
                + columns.size() + "))\n";
    }

    private static String vector(DoubleStream values) {
        return values.mapToObj(Double::toString).collect(Collectors.joining(", ", "c(", ")"));
    }
}
