package org.missive.cli.internal.general;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.ProgressBar;
import org.missive.cli.internal.common.ReportOption;
import org.missive.cli.internal.common.Status;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.Source;
import org.missive.data.internal.json.Json;
import org.missive.models.general.BugsData;
import org.missive.models.general.BugsModel;
import org.missive.models.general.FactorRule;
import org.missive.models.general.InferOptions;
import org.missive.models.general.Posterior;
import org.missive.models.internal.bugs.BugsFiles;
import org.missive.models.internal.solve.SolutionSummary;
import org.missive.models.internal.solve.SolvedPosterior;
import org.missive.report.internal.general.InferenceReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** missive infer. */
@Command(name = "infer", sortOptions = false, description = "Infer a model that is written in the BUGS language.")
public final class InferCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "MODEL.bug", description = "The model, as JAGS would read it.")
    Path model = Path.of("");

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DATA",
            description = "A JSON object or an R dump, or - for standard input.")
    @Nullable
    Path data;

    @Option(names = "--monitor", paramLabel = "NAME", split = ",", description = "Report these arrays, in full.")
    List<String> monitored = new ArrayList<>();

    @Option(
            names = "--rule",
            paramLabel = "NAME=RULE",
            description = "One variable's rule: sum-product (default), vmp, ep, laplace or em. May be repeated.")
    Map<String, String> rules = new LinkedHashMap<>();

    @Option(names = "--factorized", description = "Make vmp the default rule, so that nothing is kept dependent.")
    boolean factorized;

    @Option(names = "--loopy", description = "Use loopy propagation even where a junction tree fits.")
    boolean loopy;

    @Option(names = "--no-integration", description = "Keep the mean-field beliefs about scalar parameters.")
    boolean meanField;

    @Option(names = "--inits", paramLabel = "FILE", description = "Starting values, in the format of the data.")
    @Nullable
    Path inits;

    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "Draws behind derived and predicted values (default 4000).")
    @Nullable
    Integer draws;

    @Mixin
    SweepOptions sweeps = new SweepOptions();

    @Option(names = "--json", description = "Print one JSON object instead of text.")
    boolean json;

    @Mixin
    ReportOption report = new ReportOption();

    public InferCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        report.check(model, data, inits);
        if (Stream.of(model, data, inits)
                        .filter(path -> String.valueOf(path).equals("-"))
                        .count()
                > 1) {
            throw new BadInputException("-", "only one file can come from standard input; name the others");
        }
        InferOptions options = options();
        Source source = console.source(model);
        String text = BugsFiles.text(source);
        BugsModel parsed = BugsModel.parse(text, source.name());
        BugsData given = read(data);
        Posterior posterior;
        try (ProgressBar bar = new ProgressBar(console)) {
            posterior = parsed.infer(given, options.withProgress(bar));
        }
        SolutionSummary digest =
                new SolutionSummary(SolvedPosterior.of(posterior).summaries(), monitored);
        console.out().print(json ? Json.text(digest.json(source.name())) : digest.text());
        console.out().flush();
        digest.warnings().forEach(console::warn);
        report.write(() -> InferenceReport.of(digest, source.name(), text));
        return posterior.outcome().converged() ? Status.DONE : Status.NOT_CONVERGED;
    }

    private BugsData read(@Nullable Path file) {
        if (file == null) {
            return BugsData.empty();
        }
        Source source = console.source(file);
        return BugsData.parse(BugsFiles.text(source), source.name());
    }

    private InferOptions options() {
        InferOptions options = sweeps.options()
                .withFactorized(factorized)
                .withLoopy(loopy)
                .withIntegration(!meanField)
                .withStarts(read(inits));
        for (Map.Entry<String, String> rule : rules.entrySet()) {
            options = options.withRule(rule.getKey(), Spelling.parse(FactorRule.class, rule.getValue(), "--rule"));
        }
        return draws == null ? options : options.withDraws(draws);
    }
}
