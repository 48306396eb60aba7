package org.missive.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.AtomicFile;
import org.missive.data.internal.Frame;
import org.missive.data.internal.TableReader;
import org.missive.regression.Factorization;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Link;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.regression.Priors;
import org.missive.regression.Rule;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.variable.ModelColumns;
import org.missive.report.internal.regression.RegressionPage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** missive fit. */
@Command(name = "fit", sortOptions = false, description = "Fit a model and print its summary.")
final class FitCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "DATA", description = InputOptions.DATA)
    Path data = Path.of("");

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "FORMULA",
            description = "Such as \"y ~ s(age) + (1 | clinic)\". More give other responses, or \"sigma ~ s(age)\".")
    List<String> formulas = new ArrayList<>();

    @Option(
            names = "--family",
            paramLabel = "NAME",
            description =
                    "gaussian (default), binomial, poisson, negbinomial, gamma, student or hinge; for several responses, a list with commas.")
    String family = "gaussian";

    @Option(names = "--link", paramLabel = "NAME", description = "For binomial: logit (default), probit or cloglog.")
    @Nullable
    String link;

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "auto (default), vmp, ep, reml, ml, gcv, aic, aicc, cp, cv, gibbs, sivi or simfvi.")
    String method = "auto";

    @Option(
            names = "--rule",
            paramLabel = "NAME",
            description = "How a row becomes a message: ep, gva, polya-gamma, albert-chib, jensen or laplace.")
    @Nullable
    String rule;

    @Option(
            names = "--factorize",
            paramLabel = "HOW",
            description =
                    "For vmp: none (default), terms or rotated. For gibbs: rotated (default where it applies) or none.")
    @Nullable
    String factorization;

    @Option(names = "--chains", paramLabel = "N", description = "For gibbs: the number of chains (default 4).")
    @Nullable
    Integer chains;

    @Option(names = "--draws", paramLabel = "N", description = "For gibbs: the draws to keep in all (default 4000).")
    @Nullable
    Integer draws;

    @Option(names = "--priors", paramLabel = "SET", description = "default or diffuse.")
    String priors = "default";

    @Option(
            names = "--prior",
            paramLabel = "PRIOR",
            description = "One prior, such as 'age ~ normal(0, 1)'. May be repeated.")
    List<String> statements = new ArrayList<>();

    @Option(names = "--weights", paramLabel = "COL", description = "A column of weights.")
    @Nullable
    String weights;

    @Option(names = "--seed", paramLabel = "N", description = "The seed (default 1).")
    long seed = 1;

    @Option(names = "--threads", paramLabel = "N", description = "The most threads to use (default: all cores).")
    @Nullable
    Integer threads;

    @Option(names = "--out", paramLabel = "MODEL", description = "Save the model to this file.")
    @Nullable
    Path out;

    @Mixin
    SummaryOutput output = new SummaryOutput();

    @Mixin
    ReportOption report = new ReportOption();

    @Mixin
    InputOptions input = new InputOptions();

    FitCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        FitOptions options = options();
        String formula = Equation.join(formulas);
        if (out != null) {
            AtomicFile.checkWritable(out);
            if (Files.exists(out) && Files.exists(data) && Files.isSameFile(out, data)) {
                throw new BadInputException("--out", "it would overwrite the data; name another file");
            }
        }
        report.check(data, out);
        Frame rows;
        Fit fit;
        try (ProgressBar bar = new ProgressBar(console)) {
            bar.report("reading", 0);
            TableReader reader =
                    input.reader(console, data).on(threads == null ? Workers.allCores() : new Workers(threads));
            rows = ModelColumns.forFitting(reader, Equation.union(Equation.parseAll(formula)), weights);
            fit = Missive.fit(rows, formula, options.withProgress(bar));
        }
        int status = output.print(fit, console);
        if (out != null) {
            fit.save(out);
        }
        report.write(() -> RegressionPage.of(fit, rows));
        return status;
    }

    private FitOptions options() {
        FitOptions options = FitOptions.of(Arrays.stream(family.split(",", -1))
                        .map(name -> Spelling.parse(Family.class, name.strip(), "--family"))
                        .toList())
                .withMethod(Spelling.parse(Method.class, method, "--method"))
                .withPriors(Spelling.parse(Priors.class, priors, "--priors"))
                .withSeed(seed)
                .withLeaveOneOut(out != null);
        options = link == null ? options : options.withLink(Spelling.parse(Link.class, link, "--link"));
        options = rule == null ? options : options.withRule(Spelling.parse(Rule.class, rule, "--rule"));
        options = factorization == null
                ? options
                : options.withFactorization(Spelling.parse(Factorization.class, factorization, "--factorize"));
        options = chains == null ? options : options.withChains(chains);
        options = draws == null ? options : options.withDraws(draws);
        options = weights == null ? options : options.withWeights(weights);
        options = threads == null ? options : options.withThreads(threads);
        for (String statement : statements) {
            options = options.withPrior(statement);
        }
        return options;
    }
}
