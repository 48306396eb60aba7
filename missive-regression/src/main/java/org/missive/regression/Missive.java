package org.missive.regression;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.missive.core.BadInputException;
import org.missive.data.Table;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Source;
import org.missive.data.internal.TableReader;
import org.missive.regression.internal.fit.Fitter;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.variable.ModelColumns;

/**
 * Fits regression models. Every method throws {@link BadInputException} for data, formulas or options that cannot be
 * used, and {@link CancellationException} if its thread is interrupted.
 */
public final class Missive {
    private Missive() {}

    /** Fits a Gaussian model to a data file. */
    public static Fit fit(Path data, String formula) {
        return fit(data, formula, FitOptions.defaults());
    }

    /** Fits a model to a data file, reading only the columns that it needs. */
    public static Fit fit(Path data, String formula, FitOptions options) {
        return fit(Source.of(data), formula, options);
    }

    /** Fits a model to a stream of data, which it reads to the end and does not close. */
    public static Fit fit(InputStream data, String formula, FitOptions options) {
        return fit(Source.of("the input", data), formula, options);
    }

    /** Fits a Gaussian model to a table. */
    public static Fit fit(Table data, String formula) {
        return fit(data, formula, FitOptions.defaults());
    }

    /** Fits a model to a table. */
    public static Fit fit(Table data, String formula, FitOptions options) {
        return new FittedModel(
                Fitter.fit(Frame.of(data), Equation.parseAll(formula), options.likelihoods(), options.settings()));
    }

    /**
     * Fits several formulas as one model: responses whose group effects may share a covariance, a formula for a parameter such as {@code sigma} after its response's, or one for a predictor in {@code mi()}. Any other method takes the same as one text, with semicolons between the formulas.
     */
    public static Fit fit(Table data, List<String> formulas, FitOptions options) {
        return fit(data, Equation.join(formulas), options);
    }

    /** Fits several formulas as one model to a data file. */
    public static Fit fit(Path data, List<String> formulas, FitOptions options) {
        return fit(data, Equation.join(formulas), options);
    }

    private static Fit fit(Source source, String text, FitOptions options) {
        List<Equation> equations = Equation.parseAll(text);
        FitSettings settings = options.settings();
        settings.progress().report("reading", 0);
        TableReader reader = TableReader.of(source).with(options.reading()).on(settings.workers());
        Frame frame = ModelColumns.forFitting(reader, Equation.union(equations), settings.weights());
        return new FittedModel(Fitter.fit(frame, equations, options.likelihoods(), settings));
    }
}
