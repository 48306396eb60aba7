package org.missive.cli.internal.regression;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.InputOptions;
import org.missive.regression.Check;
import org.missive.regression.Fit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** missive check. */
@Command(name = "check", sortOptions = false, description = "Test a fit against the exact posterior.")
public final class CheckCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from fit --out.")
    Path model = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = "The data that it was fitted to.")
    Path data = Path.of("");

    @Option(names = "--seed", paramLabel = "N", description = "The seed (default 1).")
    long seed = 1;

    @Option(names = "--json", description = "Print one JSON object instead of text.")
    boolean json;

    @Mixin
    InputOptions input = new InputOptions();

    public CheckCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Fit fit = Fit.load(model);
        Check check = Check.of(fit, InputOptions.rowsFor(fit, input.reader(console, data)), seed);
        console.out().print(json ? check.toJson() : check.summary());
        return console.finishQuietly(fit);
    }
}
