package org.missive.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Randomness;

/** Simulated data for the benchmarks, each with its formula and the call that fits it in R. */
enum Workloads {
    GAM("gaussian", 1_000_000, 0, "y ~ z + s(x1, k=20) + s(x2, k=20) + s(x3, k=20) + s(x4, k=20)"),
    GAM_LOGIT("binomial", 1_000_000, 0, "y ~ z + s(x1, k=20) + s(x2, k=20) + s(x3, k=20) + s(x4, k=20)"),
    LMM("gaussian", 1_000_000, 100_000, "y ~ z + x1 + (1 + z | g)"),
    GLMM("binomial", 200_000, 20_000, "y ~ z + x1 + (1 | g)"),
    GAMM("poisson", 200_000, 2000, "y ~ z + s(x1, k=20) + s(x2, k=20) + (1 | g)"),
    LARGE_CROSSED("gaussian", 1_000_000, 20_000, "y ~ z + (1 | g) + (1 | h)");

    final String family;
    final int rows;
    final int groups;
    final String formula;

    Workloads(String family, int rows, int groups, String formula) {
        this.family = family;
        this.rows = rows;
        this.groups = groups;
        this.formula = formula;
    }

    /** R code that fits the data frame d with the fastest package that can. */
    String peer() {
        if (formula.contains("s(")) {
            String terms = formula.replace("k=20", "k=20, bs='cr'").replace("(1 | g)", "s(g, bs='re')");
            return "mgcv::bam(" + terms + ", data = d, family = " + family + ", discrete = TRUE, nthreads = 2)";
        }
        return family.equals("gaussian")
                ? "lme4::lmer(" + formula + ", d, control = lme4::lmerControl(calc.derivs = FALSE))"
                : "lme4::glmer(" + formula
                        + ", d, binomial, control = lme4::glmerControl('nloptwrap', calc.derivs = FALSE))";
    }

    /** Writes the data as CSV, with the rows and groups multiplied by a factor. */
    void write(Path file, double factor) throws IOException {
        Randomness random = new Randomness(1);
        UniformRandomProvider counts = RandomSource.XO_SHI_RO_256_PP.create(2L);
        int levels = Math.max(1, (int) (factor * groups));
        double[] intercepts = random.normals(levels);
        double[] others = random.normals(levels);
        List<String> columns = Stream.of("y", "z", "x1", "x2", "x3", "x4", "g", "h")
                .filter(name ->
                        Pattern.compile("\\b" + name + "\\b").matcher(formula).find())
                .toList();
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(String.join(",", columns) + "\n");
            for (int row = 0; row < factor * rows; row++) {
                double[] x = {random.uniform(), random.uniform(), random.uniform(), random.uniform()};
                double z = random.normal();
                int g = (int) (levels * random.uniform());
                int h = (int) (levels * random.uniform());
                double mean = 0.3 * z
                        + switch (this) {
                            case GAM, GAM_LOGIT ->
                                Math.sin(6 * x[0]) + x[1] * x[1] - Math.abs(x[2] - 0.5) + 0.4 * Math.cos(18 * x[3]);
                            case LMM -> x[0] + intercepts[g] + 0.5 * others[g] * z;
                            case GLMM -> x[0] - 0.5 + intercepts[g];
                            case GAMM -> Math.sin(6 * x[0]) + x[1] * x[1] - 0.5 + 0.5 * intercepts[g];
                            case LARGE_CROSSED -> intercepts[g] + 0.5 * others[h];
                        };
                double y = switch (family) {
                    case "binomial" -> random.uniform() < Logistic.cdf(mean) ? 1 : 0;
                    case "poisson" -> PoissonSampler.of(counts, Math.exp(mean)).sample();
                    default -> mean + random.normal();
                };
                StringJoiner line = new StringJoiner(",", "", "\n");
                columns.forEach(name -> line.add(
                        switch (name) {
                            case "y" -> rounded(y);
                            case "z" -> rounded(z);
                            case "g" -> "g" + g;
                            case "h" -> "h" + h;
                            default -> rounded(x[name.charAt(1) - '1']);
                        }));
                out.write(line.toString());
            }
        }
    }

    private static String rounded(double value) {
        return value == Math.rint(value) ? Long.toString((long) value) : Double.toString(Math.rint(1e7 * value) / 1e7);
    }

    List<String> command(Path file) {
        return List.of("./missive", "fit", file.toString(), formula, "--family", family, "--json");
    }
}
