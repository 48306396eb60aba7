package org.missive.models.internal.belief;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.jspecify.annotations.Nullable;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.term.Simulation;
import org.missive.models.internal.term.Tails;

/**
 * Beliefs about a plate of scalars that are not jointly Gaussian. An entry's family follows from what its factors read
 * of it: x and log x make a Gamma, log x and log(1 − x) a Beta, x and x² a truncated Gaussian, and anything else a
 * {@link Grid}.
 */
public final class Scalars implements Tallied<Scalars.Beliefs> {
    /** The functions of an entry whose means have closed forms. */
    public enum Statistic {
        VALUE,
        LOG,
        SQUARE,
        LOG_COMPLEMENT;

        @SuppressWarnings("EnumOrdinal") // the layout is never saved
        int first(int entries) {
            return ordinal() * entries;
        }

        double of(double x) {
            return switch (this) {
                case VALUE -> x;
                case LOG -> Math.log(x);
                case SQUARE -> x * x;
                case LOG_COMPLEMENT -> Math.log1p(-x);
            };
        }
    }

    private enum Family {
        GAMMA,
        BETA,
        TRUNCATED_GAUSSIAN,
        GRID
    }

    private final Latent latent;
    private final boolean point;
    private final int size;
    private final Set<Statistic> read = EnumSet.noneOf(Statistic.class);
    private boolean gridded;

    /** The beliefs. An entry whose family has a closed form has no grid. */
    public record Beliefs(
            double[] means,
            double[] entropies,
            @Nullable Grid[] grids,
            @Nullable Tally natural) implements Means {
        @Override
        public double entropy() {
            return Vectors.sum(entropies);
        }

        public Grid grid(int entry) {
            return Objects.requireNonNull(grids[entry]);
        }
    }

    public Scalars(Latent latent, boolean point) {
        this.latent = latent;
        this.point = point;
        this.size = latent.size();
    }

    public Latent latent() {
        return latent;
    }

    public boolean isPoint() {
        return point;
    }

    /** Notes, while the graph is built, that a factor reads a statistic, and returns where the first entry's lies. */
    public int read(Statistic statistic) {
        read.add(statistic);
        return statistic.first(size);
    }

    /** Notes, while the graph is built, that a factor reads some other function. */
    public void needGrids() {
        gridded = true;
    }

    /** Whether any belief is found by quadrature, and so is not quite the best one. */
    public boolean approximate() {
        return point || IntStream.range(0, size).anyMatch(entry -> family(entry) == Family.GRID);
    }

    public ScalarRange interval(int entry) {
        return new ScalarRange(latent.lower(entry), latent.upper(entry));
    }

    @Override
    public int statistics() {
        return 4 * size;
    }

    @Override
    public Beliefs start(Start start) {
        double[] values = new double[size];
        Arrays.setAll(
                values,
                entry -> interval(entry).contains(start.value(latent, entry))
                        ? start.value(latent, entry)
                        : interval(entry).neutral());
        return at(values);
    }

    @Override
    public boolean proper(Beliefs belief) {
        return belief.natural() != null;
    }

    /** Point masses. */
    public Beliefs at(double[] values) {
        Beliefs beliefs = new Beliefs(new double[statistics()], new double[size], new Grid[size], null);
        for (int entry = 0; entry < size; entry++) {
            set(beliefs, entry, Grid.point(interval(entry), values[entry]));
        }
        return beliefs;
    }

    private Family family(int entry) {
        boolean logs = read.contains(Statistic.LOG) || read.contains(Statistic.LOG_COMPLEMENT);
        boolean square = read.contains(Statistic.SQUARE);
        if (gridded || point || square) {
            return gridded || point || logs ? Family.GRID : Family.TRUNCATED_GAUSSIAN;
        }
        if (latent.lower(entry) == 0 && latent.upper(entry) == Double.POSITIVE_INFINITY) {
            return read.contains(Statistic.LOG_COMPLEMENT) ? Family.GRID : Family.GAMMA;
        }
        return latent.lower(entry) == 0 && latent.upper(entry) == 1 && !read.contains(Statistic.VALUE)
                ? Family.BETA
                : Family.GRID;
    }

    private double coefficient(Tally natural, Statistic statistic, int entry) {
        return natural.scale(entry) * natural.coefficients()[statistic.first(size) + entry];
    }

    /** The two parameters of a closed form, as its {@link Law} takes them. */
    private double[] parameters(Tally natural, int entry) {
        double value = coefficient(natural, Statistic.VALUE, entry);
        double log = coefficient(natural, Statistic.LOG, entry);
        double precision = -2 * coefficient(natural, Statistic.SQUARE, entry);
        return switch (family(entry)) {
            case GAMMA -> new double[] {log + 1, -value};
            case BETA -> new double[] {log + 1, coefficient(natural, Statistic.LOG_COMPLEMENT, entry) + 1};
            default -> new double[] {value / precision, precision};
        };
    }

    @Override
    public Beliefs beyond(Beliefs earlier, Beliefs later, double length) {
        return later.natural() == null ? later : step(later.natural(), earlier, length);
    }

    @Override
    public Beliefs step(Tally inbox, Beliefs earlier, double length) {
        Tally natural = inbox.from(earlier.natural(), length);
        Beliefs beliefs = new Beliefs(new double[statistics()], new double[size], new Grid[size], natural);
        for (int entry = 0; entry < size; entry++) {
            Family family = family(entry);
            double[] parameters = parameters(natural, entry);
            // Where every case that reads its square has no weight, a truncated Gaussian is flat.
            if (family == Family.GRID || (family == Family.TRUNCATED_GAUSSIAN && !(parameters[1] > 0))) {
                Workers.checkInterrupted();
                Grid near = earlier.grids()[entry];
                near = near == null ? Grid.point(interval(entry), earlier.means()[entry]) : near;
                DoubleUnaryOperator logDensity = logDensity(natural, entry);
                set(
                        beliefs,
                        entry,
                        point
                                ? Grid.mode(interval(entry), logDensity, near)
                                : Grid.of(interval(entry), logDensity, near));
            } else if (family == Family.TRUNCATED_GAUSSIAN) {
                setTruncated(beliefs, entry, parameters[0], 1 / Math.sqrt(parameters[1]));
            } else if (!(parameters[0] > 0 && parameters[1] > 0)) {
                throw new NotPositiveDefiniteException();
            } else if (family == Family.GAMMA) {
                setGamma(beliefs, entry, parameters[0], parameters[1]);
            } else {
                setBeta(beliefs, entry, parameters[0], parameters[1]);
            }
        }
        return beliefs;
    }

    private DoubleUnaryOperator logDensity(Tally natural, int entry) {
        Statistic[] statistics = read.toArray(Statistic[]::new);
        return x -> {
            double sum = natural.scale(entry) * natural.curves(entry, x);
            for (Statistic statistic : statistics) {
                sum += Op.MULTIPLY.of(coefficient(natural, statistic, entry), statistic.of(x));
            }
            return sum;
        };
    }

    private void set(Beliefs beliefs, int entry, Grid grid) {
        beliefs.grids()[entry] = grid;
        beliefs.entropies()[entry] = grid.entropy();
        beliefs.means()[entry] = grid.mean(x -> x);
        read.forEach(statistic -> put(beliefs, statistic, entry, grid.mean(statistic::of)));
    }

    private void put(Beliefs beliefs, Statistic statistic, int entry, double mean) {
        beliefs.means()[statistic.first(size) + entry] = mean;
    }

    private void setGamma(Beliefs beliefs, int entry, double shape, double rate) {
        double digamma = Digamma.value(shape);
        put(beliefs, Statistic.VALUE, entry, shape / rate);
        put(beliefs, Statistic.LOG, entry, digamma - Math.log(rate));
        beliefs.entropies()[entry] = shape - Math.log(rate) + LogGamma.value(shape) + (1 - shape) * digamma;
    }

    private void setBeta(Beliefs beliefs, int entry, double first, double second) {
        double log = Digamma.value(first) - Digamma.value(first + second);
        double complement = Digamma.value(second) - Digamma.value(first + second);
        put(beliefs, Statistic.VALUE, entry, first / (first + second));
        put(beliefs, Statistic.LOG, entry, log);
        put(beliefs, Statistic.LOG_COMPLEMENT, entry, complement);
        beliefs.entropies()[entry] = LogBeta.value(first, second) - (first - 1) * log - (second - 1) * complement;
    }

    private void setTruncated(Beliefs beliefs, int entry, double centre, double sd) {
        double lower = (latent.lower(entry) - centre) / sd;
        double upper = (latent.upper(entry) - centre) / sd;
        double logMass = Tails.logNormalMass(lower, upper);
        // Far in a tail, or in a sliver, the closed forms cancel.
        if (!(logMass > -8)) {
            ScalarRange interval = interval(entry);
            set(
                    beliefs,
                    entry,
                    Grid.of(
                            interval,
                            x -> -0.5 * Math.pow((x - centre) / sd, 2),
                            Grid.point(interval, interval.neutral())));
            return;
        }
        double atLower = Math.exp(Normal.logDensity(lower) - logMass);
        double atUpper = Math.exp(Normal.logDensity(upper) - logMass);
        double shift = atLower - atUpper;
        double square = 1 + Op.MULTIPLY.of(lower, atLower) - Op.MULTIPLY.of(upper, atUpper);
        double mean = centre + sd * shift;
        put(beliefs, Statistic.VALUE, entry, mean);
        put(beliefs, Statistic.SQUARE, entry, mean * mean + sd * sd * (square - shift * shift));
        beliefs.entropies()[entry] = 0.5 * (Normal.LOG_TWO_PI + square) + Math.log(sd) + logMass;
    }

    public Marginal marginal(Beliefs beliefs, int entry) {
        double mean = beliefs.means()[entry];
        Grid grid = beliefs.grids()[entry];
        if (grid != null) {
            return new QuantileMarginal(mean, Math.sqrt(grid.mean(x -> (x - mean) * (x - mean))), grid::quantile);
        }
        double[] parameters = parameters(Objects.requireNonNull(beliefs.natural()), entry);
        return switch (family(entry)) {
            case GAMMA -> Spreads.gamma(parameters[0], parameters[1]);
            case BETA -> Spreads.beta(parameters[0], parameters[1]);
            default ->
                new QuantileMarginal(
                        mean,
                        Math.sqrt(Math.max(0, beliefs.means()[Statistic.SQUARE.first(size) + entry] - mean * mean)),
                        probability -> Tails.quantile(
                                Law.GAUSSIAN, parameters, latent.lower(entry), latent.upper(entry), probability));
        };
    }

    public double draw(Beliefs beliefs, int entry, Randomness random) {
        Grid grid = beliefs.grids()[entry];
        if (grid != null) {
            return grid.quantile(random.uniform());
        }
        double[] parameters = parameters(Objects.requireNonNull(beliefs.natural()), entry);
        return switch (family(entry)) {
            case GAMMA -> Simulation.gamma(parameters[0], random) / parameters[1];
            case BETA -> Simulation.dirichlet(parameters, random)[0];
            default ->
                Tails.quantile(Law.GAUSSIAN, parameters, latent.lower(entry), latent.upper(entry), random.uniform());
        };
    }
}
