package org.missive.models.planning;

import java.util.List;
import java.util.stream.Collectors;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** One value for each variable that a table depends on: the heading of one of its columns. */
public final class Given {
    private final List<Domain> variables;
    private final int[] indices;

    /** The heading at a position, with the last variable changing fastest. */
    Given(List<Domain> variables, int position) {
        this.variables = variables;
        this.indices = new int[variables.size()];
        for (int i = indices.length - 1, rest = position;
                i >= 0;
                rest /= variables.get(i--).size()) {
            indices[i] = rest % variables.get(i).size();
        }
    }

    /** A variable's value. The action's variable is {@link AgentModel#ACTION}. */
    public String value(String variable) {
        int at = find(variable);
        return variables.get(at).values().get(indices[at]);
    }

    /** The position of a variable's value among those declared, from 0. */
    public int index(String variable) {
        return indices[find(variable)];
    }

    /** Whether a variable has a value. A misspelt value is an error, not a no. */
    public boolean is(String variable, String value) {
        int at = find(variable);
        return variables.get(at).indexOf(value, () -> "column " + this) == indices[at];
    }

    /** The heading as in {@code place=centre, action=left}. */
    @Override
    public String toString() {
        return variables.stream()
                .map(variable -> variable.name() + "=" + value(variable.name()))
                .collect(Collectors.joining(", "));
    }

    /** The place of this column in a message about a table. */
    String in(String table) {
        return variables.isEmpty() ? table : table + ", column " + this;
    }

    private int find(String variable) {
        for (int i = 0; i < indices.length; i++) {
            if (variables.get(i).name().equals(variable)) {
                return i;
            }
        }
        throw new BadInputException(
                "column " + this, "the table does not depend on " + Words.quoted(variable) + "; add it to the list");
    }
}
