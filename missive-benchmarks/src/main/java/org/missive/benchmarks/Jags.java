package org.missive.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.Fit;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.term.MixedModelForm;
import org.missive.regression.internal.variable.Moments;

/** JAGS with its glm module, which must be installed, on the design of a fit with diffuse priors. */
final class Jags {
    private static final String MODEL = """
            model {
              for (i in 1:n) { eta[i] <- inprod(C[i,], b)%s; %s }
              for (k in 1:p) { b[k] ~ dnorm(0, tau[term[k]]) }
              %s
              tau[1] <- 1.0E-10
              for (j in 2:terms) { tau[j] ~ dgamma(0.5, a[j]); a[j] ~ dgamma(0.5, 1.0E-10) }
            }
            """;

    private final List<double[]> columns = new ArrayList<>();
    private final List<Integer> terms = new ArrayList<>(List.of(1));
    private final List<double[]> groupColumns = new ArrayList<>();
    private final List<Integer> groupTerms = new ArrayList<>();
    private final double[] y;
    private final int[] groups;
    private final boolean probit;

    /** The number of precisions: that of the unpenalized coefficients, the noise's, then the penalties'. */
    private int count = 2;

    /** The chain of the predictor at each of the first rows, and the seconds that the whole process took. */
    record Chains(double[][] predictors, double seconds) {}

    /** Takes a fit of a smooth of each x and perhaps of group curves in the first, with the groups counted from zero. */
    Jags(Fit fit, double[][] x, int[] groups, double[] y, boolean probit) {
        this.y = y;
        this.groups = groups;
        this.probit = probit;
        Nodes nodes = FittedModel.of(fit).fitted().nodes();
        columns.add(Vectors.filled(y.length, 1));
        for (int j = 0; j < x.length; j++) {
            MixedModelForm form = nodes.curves().get(j).term().form();
            columns.addAll(values(form, form.columns(0), x[j]));
            terms.addAll(Collections.nCopies(form.free().size(), 1));
            terms.addAll(Collections.nCopies(form.penalized().size(), ++count));
        }
        for (Nodes.GroupCurves curves : nodes.groupCurves()) {
            MixedModelForm form = curves.curve().term().form();
            Moments moments = Moments.of(x[0]);
            groupColumns.addAll(List.of(columns.get(0), Moments.standardize(x[0], moments.mean(), moments.scale())));
            groupColumns.addAll(values(form, form.penalized(), x[0]));
            groupTerms.add(++count);
            groupTerms.add(++count);
            groupTerms.addAll(Collections.nCopies(form.penalized().size(), ++count));
        }
    }

    private static List<double[]> values(MixedModelForm form, List<SparseVector> functions, double[] x) {
        List<double[]> values = new ArrayList<>();
        for (SparseVector function : functions) {
            double[] weights = new double[form.basis().size()];
            function.addTo(weights, 0, 1);
            values.add(Arrays.stream(x)
                    .map(value -> form.basis().at(new double[] {value}, 0).dot(weights))
                    .toArray());
        }
        return values;
    }

    /** Runs one chain, which discards a tenth as many sweeps as it keeps. */
    Chains run(int draws, int rows) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("missive");
        try {
            write(folder, draws, rows);
            long start = System.nanoTime();
            new ProcessBuilder("jags", "script")
                    .directory(folder.toFile())
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start()
                    .waitFor();
            double seconds = 1e-9 * (System.nanoTime() - start);
            double[] all = Files.readAllLines(folder.resolve("CODAchain1.txt")).stream()
                    .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                    .toArray();
            return new Chains(
                    IntStream.range(0, rows)
                            .mapToObj(row -> Arrays.copyOfRange(all, row * draws, (row + 1) * draws))
                            .toArray(double[][]::new),
                    seconds);
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(folder);
        }
    }

    private void write(Path folder, int draws, int rows) throws IOException {
        boolean grouped = !groupColumns.isEmpty();
        Files.writeString(
                folder.resolve("model.bug"),
                MODEL.formatted(
                        grouped ? " + inprod(Z[i,], u[g[i],])" : "",
                        probit ? "probit(m[i]) <- eta[i]; y[i] ~ dbern(m[i])" : "y[i] ~ dnorm(eta[i], tau[2])",
                        grouped
                                ? "for (j in 1:max(g)) { for (k in 1:length(own)) { u[j,k] ~ dnorm(0, tau[own[k]]) } }"
                                : ""));
        String data = "n <- " + y.length + "\np <- " + columns.size() + "\nterms <- " + count + "\n"
                + vector("y", Arrays.stream(y))
                + vector("term", terms.stream().mapToDouble(term -> term))
                + matrix("C", columns);
        String groupData = vector("g", Arrays.stream(groups).mapToDouble(group -> group + 1))
                + vector("own", groupTerms.stream().mapToDouble(term -> term))
                + matrix("Z", groupColumns);
        Files.writeString(folder.resolve("data.R"), grouped ? data + groupData : data);
        String ones = "c(NA" + ", 1".repeat(count - 1) + ")\n";
        Files.writeString(
                folder.resolve("start.R"),
                "tau <- " + ones + "a <- " + ones
                        + "\".RNG.name\" <- \"base::Mersenne-Twister\"\n\".RNG.seed\" <- 1\n");
        Files.write(
                folder.resolve("script"),
                List.of(
                        "load glm",
                        "model in model.bug",
                        "data in data.R",
                        "compile",
                        "parameters in start.R",
                        "initialize",
                        "update " + draws / 10,
                        "monitor eta[1:" + rows + "]",
                        "update " + draws,
                        "coda *",
                        "exit"));
    }

    private String matrix(String name, List<double[]> values) {
        return name + " <- structure(" + list(values.stream().flatMapToDouble(Arrays::stream)) + ", .Dim = c("
                + y.length + ", " + values.size() + "))\n";
    }

    private static String vector(String name, DoubleStream values) {
        return name + " <- " + list(values) + "\n";
    }

    private static String list(DoubleStream values) {
        return values.mapToObj(Double::toString).collect(Collectors.joining(", ", "c(", ")"));
    }
}
