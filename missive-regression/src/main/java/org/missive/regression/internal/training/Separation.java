package org.missive.regression.internal.training;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.util.Words;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.term.Product;

/**
 * Finds the linear terms along which the likelihood of binary or count data rises for ever, so that only the prior
 * keeps their coefficients finite: Albert and Anderson (1984), "On the existence of maximum likelihood estimates in
 * logistic regression models". It tries each level, each numeric column, and the fitted sum of all the terms. What is
 * seen in different rows can be merged.
 *
 * @param terms for each linear term, what is seen along each of its strips
 */
public record Separation(List<List<SeparationEvidence>> terms, SeparationEvidence sum) implements Serializable {
    /** Warns of separation in any response, given the fitted local coefficients and what follows from it for the method. */
    public static void warn(RowSource source, double[] coefficients, String consequence, Consumer<String> warnings) {
        double[] root = Arrays.copyOfRange(coefficients, source.model().layout().rootStart(), coefficients.length);
        for (Response response : source.model().responses()) {
            if (response.role() == Response.Role.RESPONSE
                    && response.likelihood().isDiscrete()) {
                source.separation(response, root)
                        .findings(response.location())
                        .forEach(finding -> warnings.accept("separation: " + finding + ", so " + consequence));
            }
        }
    }

    /** Looks at some rows, given the fitted local coefficients of the root. */
    public static Separation of(ResponseRows encoded, double[] root) {
        LinearPredictor location = encoded.response().location();
        SeparationEvidence.Rows rows = new SeparationEvidence.Rows(encoded.responses(), isBinomial(location));
        List<List<SeparationEvidence>> terms = new ArrayList<>();
        List<ColumnStrip> all = new ArrayList<>();
        for (LinearTerm term : location.terms().linear()) {
            int size = term.product().variables().isEmpty() ? 0 : term.product().size();
            List<ColumnStrip> strips = strips(
                    encoded.strips(), location.layout().linear(terms.size()).local(), size);
            all.addAll(strips);
            terms.add(strips.stream().map(strip -> rows.along(strip, size)).toList());
        }
        int start = location.layout().rootStart();
        return new Separation(
                terms, all.size() > 1 ? rows.along(row -> predictor(all, root, start, row)) : SeparationEvidence.NONE);
    }

    /** What is seen in these rows and in others together. */
    public Separation plus(Separation other) {
        List<List<SeparationEvidence>> both = new ArrayList<>();
        for (List<SeparationEvidence> own : terms) {
            List<SeparationEvidence> theirs = other.terms.get(both.size());
            both.add(IntStream.range(0, own.size())
                    .mapToObj(k -> own.get(k).plus(theirs.get(k)))
                    .toList());
        }
        return new Separation(both, sum.plus(other.sum));
    }

    private static boolean isBinomial(LinearPredictor location) {
        return location.response().likelihood().hasTrials();
    }

    private List<String> findings(LinearPredictor location) {
        List<String> findings = new ArrayList<>();
        List<String> labels = new ArrayList<>();
        for (int t = 0; t < terms.size(); t++) {
            Product product = location.terms().linear().get(t).product();
            if (!product.variables().isEmpty()) {
                labels.add(product.label());
            }
            terms.get(t).stream()
                    .map(evidence -> finding(product, evidence, isBinomial(location)))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .ifPresent(findings::add);
        }
        if (findings.isEmpty() && sum.splits()) {
            findings.add(Words.list(labels) + (labels.size() > 1 ? " together split" : " splits")
                    + " the successes from the failures");
        }
        return findings;
    }

    private static @Nullable String finding(Product product, SeparationEvidence evidence, boolean binomial) {
        String always = "the response is always " + (binomial ? "the same" : "0");
        List<String> levels =
                evidence.oneSidedLevels().mapToObj(product::levelOf).toList();
        if (!levels.isEmpty()) {
            return always + " where " + product.label() + " is " + Words.list(levels);
        }
        if (evidence.splits()) {
            return product.label() + " splits the successes from the failures";
        }
        return evidence.isOneSidedIndicator() ? always + " at one of the two values of " + product.label() : null;
    }

    private static List<ColumnStrip> strips(List<Strip> design, int first, int size) {
        List<ColumnStrip> strips = new ArrayList<>();
        for (Strip strip : design) {
            if (strip instanceof ColumnStrip column && column.first() >= first && column.first() < first + size) {
                strips.add(column);
            }
        }
        return strips;
    }

    private static double predictor(List<ColumnStrip> strips, double[] root, int rootStart, int row) {
        double sum = 0;
        int[] column = new int[1];
        double[] value = new double[1];
        for (ColumnStrip strip : strips) {
            strip.fill(row, 1, column, value);
            sum += root[column[0] - rootStart] * value[0];
        }
        return sum;
    }
}
