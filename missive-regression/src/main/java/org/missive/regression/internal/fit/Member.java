package org.missive.regression.internal.fit;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Part;

/**
 * One formula of a joint model, before it is frozen.
 *
 * @param columns the columns that it reads
 * @param classes the two classes of a contest; empty for any other role
 */
record Member(
        Equation equation,
        Formula.Parts terms,
        Set<String> columns,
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
        Expression serial = equation.serial();
        if (serial != null) {
            serial.columns().forEach(column -> data.column(column, serial.text()));
            columns.addAll(serial.columns());
        }
        return new Member(equation, terms, columns, likelihood, role, name, List.of());
    }

    Member as(Part.Role newRole, String newName, Set<String> newColumns, List<String> newClasses) {
        return new Member(equation, terms, newColumns, likelihood, newRole, newName, newClasses);
    }

    /** Whether it reads any of the columns. */
    boolean reads(Set<String> any) {
        return !Collections.disjoint(columns, any);
    }
}
