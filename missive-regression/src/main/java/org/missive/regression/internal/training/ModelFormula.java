package org.missive.regression.internal.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.family.DistributionParameter;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.family.ResponseFamily;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.model.Response;

/**
 * A model's formulas as written, each given to its response.
 *
 * @param inferred the columns in mi()
 */
public record ModelFormula(
        String text,
        List<ResponseFormula> responses,
        Map<String, Equation.Mechanism> inferred,
        @Nullable String weights) {
    /**
     * Reads formulas against a table's columns.
     *
     * @param likelihoods one for all responses, or one for each
     * @param ofPredictor the family of a column in mi() that has a formula
     */
    public static ModelFormula of(
            Frame data,
            List<Equation> equations,
            List<FamilyAndLink> likelihoods,
            @Nullable String weights,
            Function<String, FamilyAndLink> ofPredictor) {
        Map<String, Equation.Mechanism> inferred = new LinkedHashMap<>();
        equations.forEach(equation ->
                equation.inferred().forEach((column, mechanism) -> Equation.infer(inferred, column, mechanism)));
        Set<String> parameters = parameterNames(data, likelihoods);
        IntPredicate isParameter = k -> k > 0 && parameters.contains(leftName(equations.get(k)));
        List<Integer> observed = IntStream.range(0, equations.size())
                .filter(k -> !isParameter.test(k) && !inferred.containsKey(leftName(equations.get(k))))
                .boxed()
                .toList();
        if (inferred.containsKey(leftName(equations.get(0)))) {
            throw new BadInputException(
                    equations.get(0).written().text(),
                    "it describes a missing predictor; put the response's formula first");
        }
        if (likelihoods.size() != 1 && likelihoods.size() != observed.size()) {
            throw new BadInputException(
                    "family",
                    "there are " + likelihoods.size() + " for " + Words.count(observed.size(), "response")
                            + "; give one for all, or one for each formula other than sigma's and a missing predictor's");
        }
        List<String> available = new ArrayList<>(data.names());
        available.remove(weights);
        observed.forEach(
                k -> available.removeAll(equations.get(k).plain().response().columns()));
        List<ResponseFormula> responses = new ArrayList<>();
        for (int k = 0; k < equations.size(); k++) {
            Equation equation = equations.get(k);
            if (isParameter.test(k)) {
                ResponseFormula last = responses.remove(responses.size() - 1);
                responses.add(last.with(equation, parameter(last, equation), data, available));
            } else if (observed.contains(k)) {
                responses.add(ResponseFormula.of(
                        equation,
                        data,
                        available,
                        likelihoods.get(observed.indexOf(k) % likelihoods.size()),
                        Response.Role.RESPONSE));
            } else {
                responses.add(ResponseFormula.of(
                        equation, data, available, ofPredictor.apply(leftName(equation)), Response.Role.PREDICTOR));
            }
        }
        if (weights != null) {
            data.column(weights, "weights");
        }
        ModelFormula formula = new ModelFormula(
                Equation.join(equations.stream()
                        .map(equation -> equation.written().text())
                        .toList()),
                responses,
                inferred,
                weights);
        responses.forEach(formula::check);
        return formula;
    }

    /** The names that stand for parameters on the left of a later formula. But for sigma, a column of that name comes first. */
    private static Set<String> parameterNames(Frame data, List<FamilyAndLink> likelihoods) {
        Stream<String> own = likelihoods.stream()
                .flatMap(likelihood -> likelihood.family().parameters().stream())
                .map(DistributionParameter::name);
        return Stream.concat(
                        Stream.of(DistributionParameter.SIGMA.name()),
                        own.filter(name -> !data.names().contains(name)))
                .collect(Collectors.toSet());
    }

    private static String leftName(Equation equation) {
        return equation.plain().response() instanceof Expression.Name column ? column.name() : "";
    }

    /** The parameter of a response that a formula is for. */
    private static DistributionParameter parameter(ResponseFormula response, Equation equation) {
        String place = equation.written().text();
        String name = leftName(equation);
        if (response.role() != Response.Role.RESPONSE
                || response.predictors().stream()
                        .anyMatch(other -> other.parameter() != null
                                && other.parameter().name().equals(name))) {
            throw new BadInputException(
                    place, "a formula for " + name + " must come straight after its response's; move or remove it");
        }
        if (equation.serial() != null) {
            throw new BadInputException(
                    place,
                    name + " has no errors for ar() to correlate; move ar() to the formula of " + response.name());
        }
        ResponseFamily family = response.likelihood().family();
        if (response.likelihood().isQuasi()) {
            throw new BadInputException(
                    place,
                    "a quasi family has no likelihood from which to learn a formula for " + name
                            + "; use negbinomial with a formula for shape");
        }
        return family.parameters().stream()
                .filter(parameter -> parameter.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        place,
                        response.name() + " is " + family.name() + ", and that family has no " + name
                                + "; remove the formula, or choose a family that has it"));
    }

    /** Refuses formulas that describe no one model. */
    private void check(ResponseFormula response) {
        String place = response.equation().written().text();
        FamilyAndLink likelihood = response.likelihood();
        if (likelihood.isClassifier() && (responses.size() > 1 || !inferred.isEmpty())) {
            throw new BadInputException(
                    place,
                    "the hinge loss is not a probability, so it cannot be weighed against other formulas or missing values; use the binomial family");
        }
        if (responses.stream()
                        .filter(other -> other.name().equals(response.name()))
                        .count()
                > 1) {
            throw new BadInputException(place, response.name() + " has two formulas; join their terms in one");
        }
        boolean serial = response.equation().serial() != null;
        if (serial && !likelihood.isGaussian() && !likelihood.family().hasVarianceFunction()) {
            throw new BadInputException(
                    place,
                    "the " + likelihood.family().name()
                            + " family does not take ar(), since its parameters are learned from a joint density that correlated rows lack; use gaussian, poisson, binomial or a quasi family, or let a smooth of time or group effects carry the correlation");
        }
        if (serial && !Collections.disjoint(response.columns(), inferred.keySet())) {
            throw new BadInputException(
                    place,
                    "mi() infers each row's values by itself, and ar() ties them to those of its neighbours; remove one of them, or let a smooth of time or group effects stand for ar()");
        }
        if (!inferred.isEmpty() && weights != null) {
            throw new BadInputException(
                    "weights",
                    "a weight does not say how much a row tells of its missing values; remove the weights or mi()");
        }
        response.groups()
                .filter(group -> group.grouping().stream()
                        .anyMatch(part -> !Collections.disjoint(part.columns(), inferred.keySet())))
                .findFirst()
                .ifPresent(group -> {
                    throw new BadInputException(
                            group.text(), "a row's group cannot be inferred; remove mi() from the grouping column");
                });
    }

    public ModelFormula with(List<ResponseFormula> others) {
        return new ModelFormula(text, others, inferred, weights);
    }

    /** The columns that the model reads. */
    public Set<String> columns() {
        Set<String> columns = new LinkedHashSet<>();
        responses.forEach(response -> columns.addAll(response.columns()));
        columns.addAll(weights == null ? Set.of() : Set.of(weights));
        return columns;
    }

    /** The rows that some response can use. All need their groups, their weight and what missing predictors depend on. */
    public UsableRows usableRows() {
        Set<String> common = new LinkedHashSet<>();
        for (ResponseFormula response : responses) {
            response.groups().forEach(group -> group.grouping().forEach(part -> common.addAll(part.columns())));
            common.addAll(response.role() == Response.Role.PREDICTOR ? response.required() : Set.of());
        }
        common.addAll(weights == null ? Set.of() : Set.of(weights));
        common.retainAll(columns());
        return new UsableRows(
                responses.stream()
                        .filter(response -> response.role().isPrincipal())
                        .map(response -> Stream.concat(response.required().stream(), common.stream())
                                .distinct()
                                .filter(name -> !inferred.containsKey(name))
                                .toList())
                        .toList(),
                weights);
    }
}
