package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.missive.core.Marginal;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Words;
import org.missive.regression.Curve;
import org.missive.regression.Fit;
import org.missive.regression.Link;
import org.missive.regression.Smooth;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.posterior.FitView;
import org.missive.regression.internal.posterior.FittedSmooth;
import org.missive.regression.internal.term.FunctionalTerm;

/** What a fit says, in sentences. */
final class Findings {
    private static final int MOST_OF_A_KIND = 5;

    private Findings() {}

    static List<String> of(Fit fit, FitView fitted, List<Residuals> responses) {
        if (!fit.classes().isEmpty()) {
            return List.of("This is a classifier of " + Words.list(fit.classes())
                    + ". It has no posterior, so its intervals are a rough guide and no test of a term.");
        }
        List<String> sentences = new ArrayList<>();
        fitted.model().predictors().stream()
                .filter(predictor -> predictor.response().role().isPrincipal())
                .forEach(predictor -> sentences.addAll(coefficients(fit, predictor)));
        fit.smooths().stream().limit(MOST_OF_A_KIND).forEach(smooth -> sentences.add(shape(smooth)));
        fit.surfaces().stream()
                .limit(MOST_OF_A_KIND)
                .forEach(surface -> sentences.add(surface.name() + " has " + TextTable.fixed(surface.edf(), 1)
                        + " effective degrees of freedom, where a plane has "
                        + surface.variables().size() + "."));
        for (Nodes.Variation variation :
                fitted.nodes().variations().stream().limit(MOST_OF_A_KIND).toList()) {
            String spreads = IntStream.range(
                            0, Math.min(MOST_OF_A_KIND, variation.effects().size()))
                    .mapToObj(k -> estimate(fit.parameter(variation.sdName(k))) + " in "
                            + variation.effects().get(k))
                    .collect(Collectors.joining(" and "));
            sentences.add(String.format(
                            Locale.ROOT,
                            "The %,d groups of ",
                            variation.penalty().starts().length) + variation.group()
                    + " differ by a standard deviation of " + spreads + ".");
        }
        for (Residuals residuals : responses.stream()
                .filter(one -> Double.isFinite(one.explained()))
                .toList()) {
            sentences.add("The fitted means account for " + Math.round(100 * Math.max(0, residuals.explained()))
                    + "% of the variance of " + residuals.response() + " in these rows.");
        }
        return sentences;
    }

    /** The coefficients whose intervals exclude zero, the clearest first. */
    private static List<String> coefficients(Fit fit, LinearPredictor predictor) {
        List<String> names = predictor.coefficients().stream()
                .map(Coefficient::name)
                .filter(fit.parameters()::containsKey)
                .filter(name -> !name.endsWith("(Intercept)"))
                .toList();
        List<String> clear = names.stream()
                .filter(name -> fit.parameter(name).quantile(0.025) > 0
                        || fit.parameter(name).quantile(0.975) < 0)
                .sorted(Comparator.comparingDouble(
                        name -> -Math.abs(fit.parameter(name).mean())
                                / fit.parameter(name).sd()))
                .toList();
        List<String> sentences = new ArrayList<>();
        for (String name : clear.subList(0, Math.min(MOST_OF_A_KIND, clear.size()))) {
            Marginal marginal = fit.parameter(name);
            sentences.add(
                    "The coefficient of " + name + " is " + estimate(marginal) + ratio(predictor, marginal) + ".");
        }
        if (clear.size() > MOST_OF_A_KIND) {
            sentences.add("The 95% interval also excludes zero for "
                    + Words.list(clear.subList(MOST_OF_A_KIND, clear.size())) + ".");
        }
        List<String> unclear = new ArrayList<>(names);
        unclear.removeAll(Set.copyOf(clear));
        if (!unclear.isEmpty()) {
            sentences.add("The 95% interval includes zero for " + Words.list(unclear) + ".");
        }
        return sentences;
    }

    private static String ratio(LinearPredictor predictor, Marginal marginal) {
        Link link = predictor.parameter() == null ? predictor.link() : Link.IDENTITY;
        double ratio = Math.exp(marginal.quantile(0.5));
        if ((link != Link.LOGIT && link != Link.LOG) || ratio == 0 || Double.isInfinite(ratio)) {
            return "";
        }
        return ", which multiplies the " + (link == Link.LOGIT ? "odds" : "mean") + " by "
                + TextTable.number(ratio, Math.min(ratio, 10 * ratio * marginal.sd()));
    }

    private static String shape(Smooth smooth) {
        List<Curve.Point> band = smooth.band(0.95, smooth.grid(60));
        double highestLower =
                band.stream().mapToDouble(Curve.Point::simultaneousLower).max().orElseThrow();
        double lowestUpper =
                band.stream().mapToDouble(Curve.Point::simultaneousUpper).min().orElseThrow();
        if (smooth instanceof FittedSmooth own && own.curve().term() instanceof FunctionalTerm) {
            return "The coefficient function of " + smooth.name() + " has " + TextTable.fixed(smooth.edf(), 1)
                    + " effective degrees of freedom, where a constant has 1. Its 95% band "
                    + (highestLower > 0 || lowestUpper < 0 ? "excludes zero in places." : "includes zero everywhere.");
        }
        return smooth.name() + " has " + TextTable.fixed(smooth.edf(), 1)
                + " effective degrees of freedom, where a straight line has 1"
                + (highestLower > lowestUpper ? ". It clearly varies: no" : ". It may be constant: a")
                + " flat line fits inside its 95% band.";
    }

    private static String estimate(Marginal marginal) {
        double lower = marginal.quantile(0.025);
        double upper = marginal.quantile(0.975);
        double unit = 3 * (upper - lower);
        return TextTable.number(marginal.mean(), unit) + " (95% interval " + TextTable.number(lower, unit) + " to "
                + TextTable.number(upper, unit) + ")";
    }
}
