package org.missive.regression.internal.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.util.Words;
import org.missive.regression.Family;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.term.Product;

/**
 * Finds the linear terms along which the likelihood of binary or count data rises for ever, so that only the prior keeps
 * their coefficients finite: Albert and Anderson (1984), "On the existence of maximum likelihood estimates in logistic
 * regression models". It tries each level, each numeric column, and the fitted sum of all the terms. Each search stops
 * at the first rows that overlap, so ordinary data cost next to nothing.
 */
final class Separation {
    private static final int PULLS_DOWN = 1;
    private static final int PULLS_UP = 2;
    private static final int BOTH = PULLS_DOWN | PULLS_UP;

    private final Training training;
    private final boolean binomial;

    private Separation(Training training) {
        this.training = training;
        binomial = training.model().response().likelihood().family() == Family.BINOMIAL;
    }

    /** Warns of separation, given the fitted local coefficients. */
    static void warn(Training training, double[] coefficients, boolean priors, Consumer<String> warnings) {
        Likelihood likelihood = training.model().response().likelihood();
        // A sample may be separated where the whole is not.
        if (likelihood.isDiscrete() && training.count() == training.rows().rows()) {
            for (String finding : new Separation(training).find(coefficients)) {
                warnings.accept("separation: " + finding
                        + (priors
                                ? ", so the prior, not the data, sets the size of the effect"
                                : ", so the effect has no finite estimate; use auto, whose priors keep it finite"));
            }
        }
    }

    private List<String> find(double[] coefficients) {
        List<String> findings = new ArrayList<>();
        List<String> labels = new ArrayList<>();
        List<ColumnStrip> all = new ArrayList<>();
        List<LinearTerm> terms = training.model().predictor().linear();
        for (int t = 0; t < terms.size(); t++) {
            Product product = terms.get(t).product();
            if (product.variables().isEmpty()) {
                continue;
            }
            List<ColumnStrip> strips =
                    strips(training.model().layout().linear(t).local(), product.size());
            labels.add(product.label());
            all.addAll(strips);
            String finding = null;
            for (int k = 0; k < strips.size() && finding == null; k++) {
                finding = inStrip(product, strips.get(k));
            }
            if (finding != null) {
                findings.add(finding);
            }
        }
        if (findings.isEmpty() && all.size() > 1 && splits(row -> predictor(all, coefficients, row))) {
            findings.add(Words.list(labels) + (labels.size() > 1 ? " together split" : " splits")
                    + " the successes from the failures");
        }
        return findings;
    }

    private List<ColumnStrip> strips(int first, int size) {
        List<ColumnStrip> strips = new ArrayList<>();
        for (Strip strip : training.design().strips()) {
            if (strip instanceof ColumnStrip column && column.first() >= first && column.first() < first + size) {
                strips.add(column);
            }
        }
        return strips;
    }

    private @Nullable String inStrip(Product product, ColumnStrip strip) {
        double[] values = strip.values();
        int[] codes = strip.codes();
        if (values == null) {
            return codes == null ? null : oneSidedLevels(product, codes);
        }
        if (codes != null) {
            return null;
        }
        if (splits(row -> values[row])) {
            return product.label() + " splits the successes from the failures";
        }
        return isOneSidedIndicator(values)
                ? "the response is always " + (binomial ? "the same" : "0") + " at one of the two values of "
                        + product.label()
                : null;
    }

    /** A success or a positive count pulls its predictor up. A failure, or any count, pulls it down. */
    private int pulls(int row) {
        Responses responses = training.responses();
        double value = responses.values()[row];
        double[] trials = responses.trials();
        boolean fromAbove = !binomial || value < (trials == null ? 1 : trials[row]);
        return (value > 0 ? PULLS_UP : 0) | (fromAbove ? PULLS_DOWN : 0);
    }

    private @Nullable String oneSidedLevels(Product product, int[] codes) {
        int[] seen = new int[product.size()];
        int open = seen.length;
        for (int row = 0; row < codes.length && open > 0; row++) {
            int before = seen[codes[row]];
            seen[codes[row]] |= pulls(row);
            open -= before != BOTH && seen[codes[row]] == BOTH ? 1 : 0;
        }
        List<String> levels = IntStream.range(0, seen.length)
                .filter(level -> seen[level] != 0 && seen[level] != BOTH)
                .mapToObj(product::levelOf)
                .toList();
        return levels.isEmpty()
                ? null
                : "the response is always " + (binomial ? "the same" : "0") + " where " + product.label() + " is "
                        + Words.list(levels);
    }

    private boolean isOneSidedIndicator(double[] values) {
        Map<Double, Integer> seen = new HashMap<>();
        for (int row = 0; row < values.length; row++) {
            seen.merge(values[row], pulls(row), (before, now) -> before | now);
            if (seen.size() > 2 || (seen.size() == 2 && seen.values().stream().allMatch(sides -> sides == BOTH))) {
                return false;
            }
        }
        return seen.size() == 2;
    }

    /** Whether some threshold has all successes on one side and all failures on the other, or on it. */
    private boolean splits(IntToDoubleFunction score) {
        if (!binomial) {
            return false;
        }
        double[] least = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
        double[] greatest = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
        for (int row = 0; row < training.design().rows(); row++) {
            double value = score.applyAsDouble(row);
            for (int side = 0; side < 2; side++) {
                if ((pulls(row) >> side & 1) != 0) {
                    least[side] = Math.min(least[side], value);
                    greatest[side] = Math.max(greatest[side], value);
                }
            }
            if (least[0] < greatest[1] && least[1] < greatest[0]) {
                return false;
            }
        }
        return Math.min(least[0], least[1]) < Math.max(greatest[0], greatest[1]);
    }

    private static double predictor(List<ColumnStrip> strips, double[] coefficients, int row) {
        double sum = 0;
        int[] column = new int[1];
        double[] value = new double[1];
        for (ColumnStrip strip : strips) {
            strip.fill(row, 1, column, value);
            sum += coefficients[column[0]] * value[0];
        }
        return sum;
    }
}
