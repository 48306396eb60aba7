package org.missive.regression.internal.training;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.family.DistributionParameter;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.model.Response;

/**
 * One response with its formulas, before they are frozen.
 *
 * @param predictors that of its location, then those of parameters
 * @param columns the columns that it reads
 * @param required those of them in which its rows must have a value
 * @param classes the two classes of a contest; empty for any other role
 */
public record ResponseFormula(
        String name,
        Response.Role role,
        FamilyAndLink likelihood,
        List<Predictor> predictors,
        Set<String> columns,
        Set<String> required,
        List<String> classes) {
    /**
     * One formula, expanded.
     *
     * @param parameter null for the location
     */
    public record Predictor(
            Equation equation,
            Formula.Parts terms,
            @Nullable DistributionParameter parameter) {}

    /** Expands a response's own formula, in which a dot stands for the available columns. */
    public static ResponseFormula of(
            Equation equation, Frame data, List<String> available, FamilyAndLink likelihood, Response.Role role) {
        Expression left = equation.plain().response();
        Set<String> own = new LinkedHashSet<>();
        require(left, left.text(), data, own);
        String name = left instanceof Expression.Name column ? column.name() : left.text();
        return new ResponseFormula(name, role, likelihood, List.of(), own, own, List.of())
                .with(equation, null, data, available);
    }

    /** This response with one more predictor. */
    ResponseFormula with(
            Equation equation, @Nullable DistributionParameter parameter, Frame data, List<String> available) {
        Formula.Parts terms = equation.plain().expand(available);
        List<Predictor> more = Stream.concat(predictors.stream(), Stream.of(new Predictor(equation, terms, parameter)))
                .toList();
        return new ResponseFormula(
                name,
                role,
                likelihood,
                more,
                adding(columns, equation, terms, data),
                adding(required, equation, terms.withoutCurves(), data),
                classes);
    }

    /** This response as the contest of two classes. */
    public ResponseFormula contest(String newName, List<String> pair) {
        return new ResponseFormula(newName, Response.Role.CONTEST, likelihood, predictors, columns, required, pair);
    }

    /** The formula of its location. */
    public Equation equation() {
        return predictors.get(0).equation();
    }

    public Expression left() {
        return equation().plain().response();
    }

    /** The group terms of all its predictors. */
    public Stream<Formula.Group> groups() {
        return predictors.stream().flatMap(predictor -> predictor.terms().groups().stream());
    }

    /** Some columns and those of more terms, each checked on behalf of the term that names it. */
    private static Set<String> adding(Set<String> known, Equation equation, Formula.Parts parts, Frame data) {
        List<Expression> terms = new ArrayList<>();
        parts.linear().products().forEach(terms::addAll);
        terms.addAll(parts.smooths());
        terms.addAll(parts.offsets());
        Set<String> columns = new LinkedHashSet<>(known);
        terms.forEach(term -> require(term, term.text(), data, columns));
        for (Formula.Group group : parts.groups()) {
            group.effects()
                    .products()
                    .forEach(product -> product.forEach(v -> require(v, group.text(), data, columns)));
            group.curves().forEach(curve -> require(curve, group.text(), data, columns));
            group.grouping().forEach(variable -> require(variable, group.text(), data, columns));
        }
        Stream.ofNullable(equation.serial()).forEach(serial -> require(serial, serial.text(), data, columns));
        return columns;
    }

    private static void require(Expression expression, String term, Frame data, Set<String> columns) {
        for (String name : expression.columns()) {
            if (!name.equals("pi") || data.has(name)) {
                data.column(name, term);
                columns.add(name);
            }
        }
    }
}
