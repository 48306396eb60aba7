package org.missive.cli.internal.regression;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.InputOptions;
import org.missive.cli.internal.common.ProgressBar;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.data.internal.TableReader;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Missive;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.variable.ModelColumns;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** missive fit. */
@Command(name = "fit", sortOptions = false, description = "Fit a model and print its summary.")
public final class FitCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "DATA", description = InputOptions.DATA)
    Path data = Path.of("");

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "FORMULA",
            description = "Such as \"y ~ s(age) + (1 | clinic)\". More give other responses, or \"sigma ~ s(age)\".")
    List<String> formulas = new ArrayList<>();

    @Mixin
    ModelOptions model = new ModelOptions();

    @Mixin
    MethodChoice method = new MethodChoice();

    @Mixin
    FitOutput output = new FitOutput();

    @Mixin
    BootstrapOption bootstrap = new BootstrapOption();

    @Mixin
    InputOptions input = new InputOptions();

    public FitCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        checkArguments();
        FitOptions options = method.appliedTo(model.options()).withLeaveOneOut(output.out != null);
        String formula = Equation.join(formulas);
        output.checkBeside(data);
        bootstrap.check(data, output.out, output.report.file);
        Frame rows;
        Fit fit;
        try (ProgressBar bar = new ProgressBar(console)) {
            bar.report("reading", 0);
            TableReader reader = input.reader(console, data).on(model.workers());
            rows = ModelColumns.forFitting(
                    reader, bootstrap.reading(Equation.union(Equation.parseAll(formula))), model.weights);
            fit = Missive.fit(rows, formula, options.withProgress(bar));
        }
        int status = output.show(fit, rows, console);
        bootstrap.write(
                rows, model.seed, table -> Missive.fit(table, formula, options.withLeaveOneOut(false)), console);
        return status;
    }

    /** Two slips that come naturally from R, and would otherwise be reported as a faulty formula. */
    private void checkArguments() {
        if (data.toString().indexOf('~') > 0
                && !Files.exists(data)
                && !formulas.get(0).contains("~")) {
            throw new BadInputException("fit", "the data file comes before the formula; swap them");
        }
        if (formulas.size() > 1 && !formulas.get(0).contains("~")) {
            throw new BadInputException(
                    "formula " + Words.quoted(formulas.get(0)),
                    "it has no ~; put each whole formula in quotes, as in \"y ~ x + (1 | g)\"");
        }
    }
}
