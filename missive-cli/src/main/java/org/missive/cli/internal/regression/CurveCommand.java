package org.missive.cli.internal.regression;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.CsvOutput;
import org.missive.core.internal.math.Normal;
import org.missive.regression.Curve;
import org.missive.regression.Fit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** missive curve. */
@Command(
        name = "curve",
        sortOptions = false,
        description = "Print a smooth, a contrast or a derivative, with its bands.")
public final class CurveCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from fit --out.")
    Path model = Path.of("");

    @Parameters(index = "1", paramLabel = "SMOOTH", description = "Its name in the summary, such as \"s(age)\".")
    String name = "";

    @Option(names = "--minus", paramLabel = "SMOOTH", description = "Subtract this one, such as another level's curve.")
    @Nullable
    String minus;

    @Option(names = "--derivative", description = "Print the first derivative.")
    boolean derivative;

    @Option(
            names = "--points",
            paramLabel = "N",
            description = "The number of points across the data's range (default 100).")
    int points = 100;

    @Option(names = "--level", paramLabel = "P", description = "The bands' probability (default 0.95).")
    double level = 0.95;

    @Option(
            names = "--frequentist",
            description = "Add the band from the estimate's sampling variance, which ignores bias.")
    boolean frequentist;

    public CurveCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Fit fit = Fit.load(model);
        Curve curve = minus == null ? fit.smooth(name) : fit.smooth(name).minus(fit.smooth(minus));
        curve = derivative ? curve.derivative() : curve;
        double[] grid = curve.grid(points);
        List<Curve.Point> band = curve.band(level, grid);
        double[] samplingSd = frequentist ? curve.samplingSd(grid) : new double[0];
        double reach = Normal.quantile(0.5 * (1 + level));
        CsvOutput csv = new CsvOutput(console.out());
        List.of("x", "mean", "sd", "lower", "upper", "simultaneousLower", "simultaneousUpper")
                .forEach(csv::text);
        if (frequentist) {
            List.of("samplingSd", "samplingLower", "samplingUpper").forEach(csv::text);
        }
        csv.endRow();
        for (int i = 0; i < grid.length; i++) {
            Curve.Point at = band.get(i);
            DoubleStream.of(
                            at.x(),
                            at.mean(),
                            at.sd(),
                            at.lower(),
                            at.upper(),
                            at.simultaneousLower(),
                            at.simultaneousUpper())
                    .forEach(csv::number);
            if (frequentist) {
                DoubleStream.of(samplingSd[i], at.mean() - reach * samplingSd[i], at.mean() + reach * samplingSd[i])
                        .forEach(csv::number);
            }
            csv.endRow();
        }
        return console.finishQuietly(fit);
    }
}
