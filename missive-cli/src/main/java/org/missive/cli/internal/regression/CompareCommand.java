package org.missive.cli.internal.regression;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.missive.cli.internal.common.Console;
import org.missive.regression.Comparison;
import org.missive.regression.Fit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** missive compare. */
@Command(name = "compare", sortOptions = false, description = "Rank fits by leave-one-out score, with their evidence.")
public final class CompareCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(arity = "1..*", paramLabel = "MODEL", description = "Files from fit --out, fitted to the same rows.")
    List<Path> models = new ArrayList<>();

    @Option(names = "--json", description = "Print one JSON object instead of text.")
    boolean json;

    public CompareCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Map<String, Fit> fits = new LinkedHashMap<>();
        models.forEach(model -> fits.put(model.toString(), Fit.load(model)));
        Comparison comparison = Comparison.of(fits);
        console.out().print(json ? comparison.toJson() : comparison.summary());
        return fits.values().stream().mapToInt(console::finishQuietly).max().orElseThrow();
    }
}
