package org.missive.cli.internal.regression;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.CsvOutput;
import org.missive.cli.internal.common.InputOptions;
import org.missive.core.BadInputException;
import org.missive.regression.DrawOptions;
import org.missive.regression.Draws;
import org.missive.regression.Fit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** missive draws. */
@Command(
        name = "draws",
        sortOptions = false,
        description = "Print posterior draws: a row per draw, a column per parameter.")
public final class DrawsCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "MODEL", description = "A file from fit --out.")
    Path model = Path.of("");

    @Option(names = "--count", paramLabel = "N", description = "The number of draws (default 4000).")
    int count = 4000;

    @Option(names = "--seed", paramLabel = "N", description = "The seed (default 1).")
    long seed = 1;

    @Option(
            names = "--at",
            paramLabel = "DATA",
            description = "Add eta[1], eta[2], ...: the linear predictor at each row.")
    @Nullable
    Path at;

    @Option(names = "--population", description = "With --at, leave out the group effects.")
    boolean population;

    @Option(names = "--groups", description = "Add each group's effects.")
    boolean groups;

    @Option(names = "--inferred", description = "Add the missing values that mi() inferred.")
    boolean inferred;

    @Mixin
    InputOptions input = new InputOptions();

    public DrawsCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        if (population && at == null) {
            throw new BadInputException("--population", "it applies to the rows of --at; add --at DATA");
        }
        DrawOptions options = DrawOptions.defaults().withCount(count).withSeed(seed);
        Fit fit = Fit.load(model);
        options = at == null ? options : options.at(InputOptions.rowsFor(fit, input.reader(console, at)));
        options = population ? options.forPopulation() : options;
        options = inferred ? options.withMissingValues() : options;
        Draws draws = fit.draws(groups ? options.withGroups() : options);
        CsvOutput csv = new CsvOutput(console.out());
        draws.names().forEach(csv::text);
        csv.endRow();
        int written = 0;
        for (double[] draw : draws) {
            for (double value : draw) {
                csv.number(value);
            }
            csv.endRow();
            if (++written % 1024 == 0 && console.out().checkError()) {
                break;
            }
        }
        return console.finishQuietly(fit);
    }
}
