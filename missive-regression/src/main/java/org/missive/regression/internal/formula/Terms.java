package org.missive.regression.internal.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.missive.core.BadInputException;

/**
 * The right side of a formula, expanded by the rules of Wilkinson and Rogers as R applies them.
 *
 * @param products each term as the variables that it multiplies; main effects come first
 */
public record Terms(boolean intercept, List<List<Expression>> products) {
    /** Whether terms stand after a plus or a minus. */
    private enum Sign {
        ADDED,
        REMOVED;

        Sign opposite() {
            return this == ADDED ? REMOVED : ADDED;
        }
    }

    /** The most terms that a formula may expand to. */
    public static final int MOST_TERMS = 10_000;

    /** Expands an expression, in which a dot stands for the given columns. */
    public static Terms of(Expression right, List<String> dot) {
        Expansion expansion = new Expansion(dot);
        List<List<Expression>> products = new ArrayList<>();
        for (BitSet term : expansion.sum(right, Sign.ADDED)) {
            products.add(term.stream().mapToObj(expansion.variables::get).toList());
        }
        products.sort(Comparator.comparingInt(List::size));
        return new Terms(expansion.intercept, List.copyOf(products));
    }

    /** A term is a set of variables, numbered by first appearance. */
    private static final class Expansion {
        private final List<String> dot;
        private final List<Expression> variables = new ArrayList<>();
        private final Map<String, Integer> numbers = new HashMap<>();
        private boolean intercept = true;

        Expansion(List<String> dot) {
            this.dot = dot;
        }

        Set<BitSet> sum(Expression expression, Sign sign) {
            Set<BitSet> terms = new LinkedHashSet<>();
            if (expression instanceof Expression.Constant constant) {
                if (constant.value() != 0 && constant.value() != 1) {
                    throw new BadInputException(
                            constant.text(), "a number is not a term; put arithmetic inside I(), as in I(2 * x)");
                }
                intercept = (constant.value() == 1) == (sign == Sign.ADDED);
            } else if (expression instanceof Expression.Unary unary
                    && !unary.operator().equals("!")) {
                boolean plus = unary.operator().equals("+");
                Set<BitSet> inner = sum(unary.operand(), plus ? sign : sign.opposite());
                terms.addAll(plus ? inner : Set.of());
            } else if (expression instanceof Expression.Bracketed bracketed && !Formula.isGroupTerm(bracketed)) {
                terms = sum(bracketed.inner(), sign);
            } else if (expression instanceof Expression.Operation operation) {
                terms = operation(operation, sign);
            } else if (Formula.DOT.equals(expression)) {
                for (String name : dot) {
                    terms.add(variable(new Expression.Name(name)));
                }
            } else {
                terms.add(variable(expression));
            }
            return limited(terms);
        }

        private Set<BitSet> operation(Expression.Operation operation, Sign sign) {
            String operator = operation.operator();
            if (operator.equals("|") || operator.equals("||")) {
                throw new BadInputException(
                        operation.text(), "a group effect needs brackets of its own, as in y ~ x + (1 | g)");
            }
            if (!List.of("+", "-", "*", ":", "/", "^", "%in%").contains(operator)) {
                throw new BadInputException(
                        operation.text(), operator + " does not join terms; write I(" + operation.text() + ")");
            }
            List<Expression> operands = operation.operands();
            Set<BitSet> terms = sum(operands.get(0), sign);
            if (operator.equals("^")) {
                return power(terms, operation);
            }
            for (Expression operand : operands.subList(1, operands.size())) {
                Set<BitSet> right = sum(operand, operator.equals("-") ? sign.opposite() : sign);
                switch (operator) {
                    case "+" -> terms.addAll(right);
                    case "-" -> terms.removeAll(right);
                    case "*" -> terms = crossed(terms, right);
                    case "/" -> terms.addAll(products(Set.of(union(terms)), right));
                    case "%in%" -> terms = products(terms, Set.of(union(right)));
                    default -> terms = products(terms, right);
                }
                limited(terms);
            }
            return terms;
        }

        private static Set<BitSet> power(Set<BitSet> base, Expression.Operation operation) {
            if (!(operation.operands().get(1) instanceof Expression.Constant power)
                    || power.value() < 1
                    || power.value() != Math.rint(power.value())) {
                throw new BadInputException(
                        operation.text(), "^ crosses terms up to a whole order; write I(" + operation.text() + ")");
            }
            if (base.size() == 1 && power.value() > 1) {
                throw new BadInputException(
                        operation.text(),
                        "^ crosses terms, so this is only the term itself; write I(" + operation.text()
                                + ") for a power");
            }
            Set<BitSet> terms = base;
            for (int order = 1; order < Math.min(power.value(), base.size()); order++) {
                terms = crossed(terms, base);
            }
            return terms;
        }

        private static Set<BitSet> crossed(Set<BitSet> left, Set<BitSet> right) {
            Set<BitSet> terms = new LinkedHashSet<>(left);
            terms.addAll(right);
            terms.addAll(products(left, right));
            return terms;
        }

        private static Set<BitSet> products(Set<BitSet> left, Set<BitSet> right) {
            Set<BitSet> terms = new LinkedHashSet<>();
            for (BitSet first : left) {
                for (BitSet second : right) {
                    terms.add(union(List.of(first, second)));
                }
                limited(terms);
            }
            return terms;
        }

        private static BitSet union(Collection<BitSet> terms) {
            BitSet union = new BitSet();
            terms.forEach(union::or);
            return union;
        }

        private static Set<BitSet> limited(Set<BitSet> terms) {
            terms.remove(new BitSet());
            if (terms.size() > MOST_TERMS) {
                throw new BadInputException(
                        "formula", "it expands to more than " + MOST_TERMS + " terms; lower the order of interactions");
            }
            return terms;
        }

        private BitSet variable(Expression expression) {
            if (numbers.putIfAbsent(expression.text(), variables.size()) == null) {
                variables.add(expression);
            }
            BitSet term = new BitSet();
            term.set(Objects.requireNonNull(numbers.get(expression.text())));
            return term;
        }
    }
}
