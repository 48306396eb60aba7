package org.missive.regression.internal.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** A piece of a formula. Its text is what R's deparser would give, and parses back to an equal expression. */
public sealed interface Expression extends Serializable {
    String text();

    default List<Expression> children() {
        return List.of();
    }

    /** This expression with each child replaced. */
    default Expression map(UnaryOperator<Expression> change) {
        return this;
    }

    /** The data columns that it reads, in order of appearance. */
    default Set<String> columns() {
        Set<String> columns = new LinkedHashSet<>();
        children().forEach(child -> columns.addAll(child.columns()));
        return columns;
    }

    /** A column. */
    record Name(String name) implements Expression {
        @Override
        public String text() {
            return Lexer.isPlainName(name) ? name : Lexer.quote(name, '`');
        }

        @Override
        public Set<String> columns() {
            return Set.of(name);
        }

        // Written out because linking a record's own versions takes a fiftieth of a second, in every run.
        @Override
        public boolean equals(Object other) {
            return other instanceof Name same && name.equals(same.name);
        }

        @Override
        public int hashCode() {
            return name.hashCode();
        }
    }

    /** A number. */
    record Constant(double value) implements Expression {
        @Override
        public String text() {
            return Words.number(value);
        }
    }

    /** Quoted text. */
    record Text(String value) implements Expression {
        @Override
        public String text() {
            return Lexer.quote(value, '"');
        }
    }

    /** TRUE or FALSE. */
    record Truth(boolean value) implements Expression {
        @Override
        public String text() {
            return value ? "TRUE" : "FALSE";
        }
    }

    /** An expression in brackets. */
    record Bracketed(Expression inner) implements Expression {
        @Override
        public String text() {
            return "(" + inner.text() + ")";
        }

        @Override
        public List<Expression> children() {
            return List.of(inner);
        }

        @Override
        public Expression map(UnaryOperator<Expression> change) {
            return new Bracketed(change.apply(inner));
        }
    }

    /** A sign or a negation. */
    record Unary(String operator, Expression operand) implements Expression {
        @Override
        public String text() {
            return operator + operand.text();
        }

        @Override
        public List<Expression> children() {
            return List.of(operand);
        }

        @Override
        public Expression map(UnaryOperator<Expression> change) {
            return new Unary(operator, change.apply(operand));
        }
    }

    /** Two or more operands joined by one operator, from the left. Long sums stay flat, so nothing recurses on them. */
    record Operation(String operator, List<Expression> operands) implements Expression {
        public Operation {
            operands = List.copyOf(operands);
        }

        public static Operation of(Expression left, String operator, Expression right) {
            return new Operation(operator, List.of(left, right));
        }

        @Override
        public String text() {
            boolean tight = operator.equals("/") || operator.equals("^") || operator.equals(":");
            StringJoiner text = new StringJoiner(tight ? operator : " " + operator + " ");
            operands.forEach(operand -> text.add(operand.text()));
            return text.toString();
        }

        @Override
        public List<Expression> children() {
            return operands;
        }

        @Override
        public Expression map(UnaryOperator<Expression> change) {
            return new Operation(operator, operands.stream().map(change).toList());
        }
    }

    /** A function with positional arguments, then named ones. */
    record Call(String function, List<Expression> arguments, Map<String, Expression> options) implements Expression {
        public Call {
            arguments = List.copyOf(arguments);
            options = Collections.unmodifiableMap(new LinkedHashMap<>(options));
        }

        @Override
        public String text() {
            StringJoiner text = new StringJoiner(", ", function + "(", ")");
            arguments.forEach(argument -> text.add(argument.text()));
            options.forEach((name, value) -> text.add(name + " = " + value.text()));
            return text.toString();
        }

        @Override
        public List<Expression> children() {
            List<Expression> children = new ArrayList<>(arguments);
            children.addAll(options.values());
            return children;
        }

        /** Of the options only by names a column, so a word in another is reported as a wrong value of that option. */
        @Override
        public Set<String> columns() {
            Set<String> columns = new LinkedHashSet<>();
            arguments.forEach(argument -> columns.addAll(argument.columns()));
            columns.addAll(options.getOrDefault("by", new Constant(1)).columns());
            return columns;
        }

        @Override
        public Expression map(UnaryOperator<Expression> change) {
            Map<String, Expression> changed = new LinkedHashMap<>(options);
            changed.replaceAll((name, value) -> change.apply(value));
            return new Call(function, arguments.stream().map(change).toList(), changed);
        }

        /** Refuses a call with the wrong number of arguments or an option that is not listed. */
        public Call checked(int least, int most, String usage, String... known) {
            if (arguments.size() < least || arguments.size() > most) {
                throw new BadInputException(
                        text(), "it has " + Words.count(arguments.size(), "unnamed argument") + "; write " + usage);
            }
            for (String option : options.keySet()) {
                if (!List.of(known).contains(option)) {
                    throw new BadInputException(
                            text(), "it has no option " + Words.quoted(option) + "; write " + usage);
                }
            }
            return this;
        }

        /** An argument that must be a whole number in a range. */
        public int wholeNumber(String what, Expression argument, int least, int most) {
            if (argument instanceof Constant constant
                    && constant.value() == Math.rint(constant.value())
                    && constant.value() >= least
                    && constant.value() <= most) {
                return (int) constant.value();
            }
            throw new BadInputException(
                    text(), what + " is " + argument.text() + "; give a whole number from " + least + " to " + most);
        }
    }
}
