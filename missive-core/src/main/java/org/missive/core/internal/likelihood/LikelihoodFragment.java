package org.missive.core.internal.likelihood;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.rule.RowRule;

/**
 * The fragment of some rows. Methods know rows through this interface alone. Each kind declares its {@link Traits}, and
 * is asked only what those allow.
 */
public interface LikelihoodFragment extends Fragment {
    CoefficientNode coefficients();

    /** How the rows are approximated, in phrases for the name of the method; none if they are exact. */
    default List<String> description(State state) {
        return List.of();
    }

    /** The costs of the steps near a solved state, given those of the graph without these rows. */
    default CostBudget budget(State solved, CostBudget rest) {
        return rest;
    }

    /** What is kept of the rows at a state. Only that of rows which are additive has its constant and its parameters. */
    default RowSums sums(State state) {
        return new RowSums(
                new FactorGraph(List.of(this), List.of())
                        .collect(coefficients(), state)
                        .localMessage(),
                new double[0],
                null);
    }

    /** CᵀWC for some positive weights, in which aliased columns show. */
    default BlockMatrix precision(State start) {
        return sums(start).form().precision();
    }

    /** The rule that turns each row into a message; null if there is no choice of one. */
    default @Nullable RowRule rule() {
        return null;
    }

    /** These rows under another rule, if they have a choice and it suits them. */
    default LikelihoodFragment withRule(RowRule rule) {
        return this;
    }

    /** Simpler rows to fit first, where these would lead anywhere from far away. */
    default LikelihoodFragment starter() {
        return this;
    }

    /** Whether {@link #refined} has a choice. */
    default boolean allowsGroupQuadrature() {
        return false;
    }

    /** These rows with each group's effects integrated by quadrature, if a solved state calls for that. It gets their site. */
    default LikelihoodFragment refined(State solved) {
        return this;
    }

    /** The information about the coefficients that unobserved values take away, and that the messages ignore. */
    default @Nullable BlockMatrix missingInformation(State state) {
        return null;
    }

    /** Each row's log density given the other rows, at a solved state. */
    default double[] leaveOneOut(State state) {
        throw new UnsupportedOperationException("these rows have no pointwise scores");
    }

    /** The rows' exact density; null if the fragment is exact as it stands. */
    default @Nullable NonConjugateLikelihood exact() {
        return null;
    }
}
