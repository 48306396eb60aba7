package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Scaling;

/**
 * The curvature of the bound in the hyperparameters' coordinates, as Gilmour, Thompson and Cullis (1995) estimate it in
 * "Average information REML". It needs one solve for each coordinate and no trace:
 *
 * <pre>½ (D − RᵀQ⁻¹R)</pre>
 *
 * Q is the coefficients' precision; {@link Scaling} defines R and D. A hyperparameter that scales no Gaussian fragment
 * keeps its own guess.
 */
public final class AverageInformation {
    /** Stands for the priors, and keeps a variance that the data put at zero from having no curvature. */
    private static final double FLOOR = 0.5;

    private static final double MOST_NUMBERS = 2e7; // of working variates: about 160 MB

    private AverageInformation() {}

    /** The matrix at a state whose latent nodes are up to date. */
    public static double[] of(FactorGraph graph, State state) {
        Coordinates coordinates = new Coordinates(graph.hyperparameters());
        int n = coordinates.dimension();
        double[] guess = coordinates.gather(node -> stiffness(graph, node, state));
        List<Scaling> scalings = scalings(graph);
        if (scalings.isEmpty()) {
            return Matrices.diagonal(guess);
        }
        CoefficientNode coefficients = scalings.get(0).coefficients();
        double[] information = new double[n * n];
        CoefficientNode.Shift[] variates = new CoefficientNode.Shift[n];
        for (Scaling scaling : scalings) {
            for (int i : coordinates.indices(scaling.scales())) {
                variates[i] = variates[i] == null ? coefficients.new Shift() : variates[i];
                guess[i] = FLOOR;
            }
            addOwn(scaling, coordinates, state, variates, 0.5, information);
        }
        List<CoefficientNode.Shift> present = new ArrayList<>();
        int[] places = IntStream.range(0, n).filter(i -> variates[i] != null).toArray();
        Arrays.stream(places).forEach(i -> present.add(variates[i]));
        double[] explained = coefficients.inverseProducts(state.get(coefficients), present);
        for (int at = 0; at < explained.length; at++) {
            information[places[at / places.length] * n + places[at % places.length]] -= 0.5 * explained[at];
        }
        for (int i = 0; i < n; i++) {
            information[i * n + i] += guess[i];
        }
        Matrices.mirror(information, n);
        return information;
    }

    /** Adds one fragment's columns to R, and a multiple of its D to a matrix on all the coordinates. */
    public static void addOwn(
            Scaling scaling,
            Coordinates coordinates,
            State state,
            CoefficientNode.Shift[] variates,
            double scale,
            double[] matrix) {
        int[] scaled = coordinates.indices(scaling.scales());
        double[] own = scaling.addWorkingVariates(
                state, Arrays.stream(scaled).mapToObj(i -> variates[i]).toArray(CoefficientNode.Shift[]::new));
        for (int at = 0; at < own.length; at++) {
            matrix[scaled[at / scaled.length] * variates.length + scaled[at % scaled.length]] += scale * own[at];
        }
    }

    /** Whether every hyperparameter has its curvature from the formula, rather than from a guess. */
    public static boolean covers(FactorGraph graph) {
        List<CovarianceNode> scales = scalings(graph).stream()
                .flatMap(scaling -> scaling.scales().stream())
                .toList();
        return scales.containsAll(graph.hyperparameters());
    }

    private static List<Scaling> scalings(FactorGraph graph) {
        int dimension = new Coordinates(graph.hyperparameters()).dimension();
        List<Scaling> scalings = new ArrayList<>();
        for (Fragment fragment : graph.fragments()) {
            if (fragment instanceof Scaling scaling
                    && graph.hyperparameters().containsAll(scaling.scales())
                    && (double) dimension * scaling.coefficients().size() < MOST_NUMBERS
                    && (scalings.isEmpty() || scalings.get(0).coefficients().equals(scaling.coefficients()))) {
                scalings.add(scaling);
            }
        }
        return scalings;
    }

    static <I, B extends Belief> double[] stiffness(FactorGraph graph, Hyperparameter<I, B> node, State state) {
        return node.stiffness(state.get(node), graph.collect(node, state));
    }
}
