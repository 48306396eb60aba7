package org.missive.regression.internal.joint;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.training.Training;

/**
 * One formula of a joint model, before it is frozen.
 *
 * @param columns the columns that it reads
 * @param required those of them in which its rows must have a value
 * @param classes the two classes of a contest; empty for any other role
 */
record Member(
        Equation equation,
        Formula.Parts terms,
        Set<String> columns,
        Set<String> required,
        Likelihood likelihood,
        Part.Role role,
        String name,
        List<String> classes) {

    /** Expands an equation, in which a dot stands for the available columns. */
    static Member of(
            Equation equation, Frame data, List<String> available, Likelihood likelihood, Part.Role role, String name) {
        Formula plain = equation.plain();
        Formula.Parts terms = plain.expand(available);
        Formula read = role == Part.Role.NOISE ? new Formula(new Expression.Constant(1), plain.right()) : plain;
        Set<String> columns = Training.columns(data, read, terms, null);
        Set<String> required = Training.columns(data, read, terms.withoutCurves(), null);
        Expression serial = equation.serial();
        if (serial != null) {
            serial.columns().forEach(column -> data.column(column, serial.text()));
            columns.addAll(serial.columns());
            required.addAll(serial.columns());
        }
        return new Member(equation, terms, columns, required, likelihood, role, name, List.of());
    }

    /** This formula as the contest of two classes. */
    Member contest(String newName, List<String> pair) {
        return new Member(equation, terms, columns, required, likelihood, Part.Role.CONTEST, newName, pair);
    }

    /** This formula in a new role, on the same rows as another. */
    Member beside(Member other, Part.Role newRole, String newName) {
        return new Member(
                equation,
                terms,
                union(columns, other.columns),
                union(required, other.required),
                likelihood,
                newRole,
                newName,
                classes);
    }

    private static Set<String> union(Set<String> first, Set<String> second) {
        Set<String> union = new LinkedHashSet<>(first);
        union.addAll(second);
        return union;
    }

    boolean hasWorkingCorrelation() {
        return equation.serial() != null && !likelihood.isGaussian();
    }

    /** Whether it reads any of the columns. */
    boolean reads(Set<String> any) {
        return !Collections.disjoint(columns, any);
    }
}
