package org.missive.models.planning;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** A distribution over one variable's values: a prior, or one column of a table. It is checked where it is used. */
public final class Chances {
    /** Lets thirds be written as 0.333333. */
    private static final double TOLERANCE = 1e-5;

    private final BiFunction<Domain, Supplier<String>, double[]> layout;

    private Chances(BiFunction<Domain, Supplier<String>, double[]> layout) {
        this.layout = layout;
    }

    /** A probability for each value, in the order declared. */
    public static Chances of(double... probabilities) {
        double[] copy = probabilities.clone();
        return new Chances((variable, place) -> {
            if (copy.length != variable.size()) {
                throw new BadInputException(
                        place.get(),
                        "it has " + Words.count(copy.length, "number") + "; give one for each of "
                                + Words.list(variable.values()));
            }
            return copy.clone();
        });
    }

    /** Probabilities by name. Values left out are impossible. */
    public static Chances of(Map<String, Double> probabilities) {
        return named(probabilities, 0);
    }

    /** One value, for sure. */
    public static Chances certain(String value) {
        return of(Map.of(value, 1.0));
    }

    /** One value with a probability. The others, if there are any, share the rest equally. */
    public static Chances mostly(String value, double probability) {
        return new Chances((variable, place) -> {
            int others = variable.size() - 1;
            Chances chances =
                    others == 0 ? certain(value) : named(Map.of(value, probability), (1 - probability) / others);
            return chances.layout.apply(variable, place);
        });
    }

    /** All values alike. */
    public static Chances uniform() {
        return new Chances((variable, place) -> filled(variable, 1.0 / variable.size()));
    }

    /** Probabilities by name, and the probability of each value left out. */
    static Chances named(Map<String, Double> probabilities, double otherwise) {
        Map<String, Double> copy = new TreeMap<>(probabilities);
        return new Chances((variable, place) -> {
            double[] column = filled(variable, otherwise);
            copy.forEach((value, probability) -> column[variable.indexOf(value, place)] = probability);
            return column;
        });
    }

    double[] over(Domain variable, Supplier<String> place) {
        return checked(layout.apply(variable, place), variable.values()::get, place);
    }

    /** Checks probabilities, and rescales them in place to shed the rounding of written numbers. */
    static double[] checked(double[] column, IntFunction<String> names, Supplier<String> place) {
        double sum = 0;
        for (int i = 0; i < column.length; i++) {
            if (!(column[i] >= 0) || Double.isInfinite(column[i])) {
                throw new BadInputException(
                        place.get(),
                        "the probability of " + Words.quoted(names.apply(i)) + " is " + rounded(column[i])
                                + "; use a number from 0 to 1");
            }
            sum += column[i];
        }
        if (Math.abs(sum - 1) > TOLERANCE) {
            throw new BadInputException(
                    place.get(), "its probabilities sum to " + rounded(sum) + "; make them sum to 1");
        }
        for (int i = 0; i < column.length; i++) {
            column[i] /= sum;
        }
        return column;
    }

    private static String rounded(double value) {
        return Words.number(Double.parseDouble(String.format(Locale.ROOT, "%.9e", value)));
    }

    private static double[] filled(Domain variable, double value) {
        double[] column = new double[variable.size()];
        Arrays.fill(column, value);
        return column;
    }
}
