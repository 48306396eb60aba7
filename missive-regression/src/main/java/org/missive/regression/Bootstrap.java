package org.missive.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.posterior.FittedSmooth;
import org.missive.regression.internal.training.Resampler;

/**
 * The cluster bootstrap of any model: whole clusters are drawn with replacement, the model is fitted again from the start,
 * and the posterior means are collected. A cluster drawn twice counts as two, as do the groups nested in it.
 */
public final class Bootstrap {
    private static final int POINTS = 50;

    private final List<Quantity> quantities;
    private final int failures;

    /** One parameter, or one point of a curve. */
    public interface Quantity {
        /** Returns the name of the parameter or curve. */
        String name();

        /** Returns the value of the curve's variable, or NaN for a parameter. */
        double x();

        /** Returns the posterior mean given the data themselves. */
        double estimate();

        /** Returns the distribution of that mean over the resamples. */
        Marginal resampled();
    }

    private record Resampled(String name, double x, double estimate, Marginal resampled) implements Quantity {}

    private Bootstrap(List<Quantity> quantities, int failures) {
        this.quantities = List.copyOf(quantities);
        this.failures = failures;
    }

    /**
     * Runs the bootstrap.
     *
     * @param cluster the column whose values are the clusters, or null to resample rows
     * @param fitter fits the model to a table
     * @throws BadInputException if the column is unusable, or half of the refits fail
     */
    public static Bootstrap of(
            Table data, @Nullable String cluster, int resamples, long seed, Function<Table, Fit> fitter) {
        if (resamples < 2 || resamples > 100_000) {
            throw new BadInputException("resamples", "it is " + resamples + "; give from 2 to 100000");
        }
        Fit original = fitter.apply(data);
        Resampler resampler = new Resampler(
                Frame.of(data), cluster, FittedModel.of(original).fitted().model());
        List<double[]> grids =
                original.smooths().stream().map(smooth -> smooth.grid(POINTS)).toList();
        Randomness random = new Randomness(seed);
        List<double[]> results = new ArrayList<>();
        String cause = "they did not converge, or lost a level of a factor";
        for (int k = 0; k < resamples; k++) {
            try {
                Fit refit = fitter.apply(resampler.draw(random));
                if (refit.outcome().converged() && names(refit).equals(names(original))) {
                    results.add(means(refit, grids));
                }
            } catch (BadInputException unusable) {
                cause = String.valueOf(unusable.getMessage());
            }
        }
        if (results.size() <= resamples / 2) {
            throw new BadInputException(
                    "the bootstrap",
                    resamples - results.size() + " of " + resamples + " refits failed (" + cause
                            + "); use smaller clusters or a simpler model");
        }
        double[] estimates = means(original, grids);
        List<String> names = names(original);
        int parameters = original.parameters().size();
        List<Quantity> quantities = IntStream.range(0, estimates.length)
                .<Quantity>mapToObj(j -> {
                    int point = j - parameters;
                    return new Resampled(
                            names.get(point < 0 ? j : parameters + point / POINTS),
                            point < 0 ? Double.NaN : grids.get(point / POINTS)[point % POINTS],
                            estimates[j],
                            QuantileMarginal.ofDraws(results.stream()
                                    .mapToDouble(result -> result[j])
                                    .toArray()));
                })
                .toList();
        return new Bootstrap(quantities, resamples - results.size());
    }

    private static List<String> names(Fit fit) {
        return Stream.concat(
                        fit.parameters().keySet().stream(),
                        fit.smooths().stream().map(Smooth::name))
                .toList();
    }

    private static double[] means(Fit fit, List<double[]> grids) {
        DoubleStream.Builder means = DoubleStream.builder();
        fit.parameters().values().forEach(marginal -> means.add(marginal.mean()));
        List<FittedSmooth> smooths = FittedSmooth.of(FittedModel.of(fit).fitted());
        for (int s = 0; s < smooths.size(); s++) {
            for (double x : grids.get(s)) {
                means.add(smooths.get(s)
                        .fitted()
                        .localMarginal(smooths.get(s).weights(x, 0))
                        .mean());
            }
        }
        return means.build().toArray();
    }

    /** Returns the parameters, then each curve at 50 even points of its range. */
    public List<Quantity> quantities() {
        return quantities;
    }

    /** Returns the number of resamples left out because their fit failed, did not converge, or lacked a parameter. */
    public int failures() {
        return failures;
    }
}
