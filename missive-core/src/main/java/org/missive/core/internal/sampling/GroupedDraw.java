package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.prior.GaussianPenalty;

/**
 * Draws a model of group curves on a {@link GroupRotation}, without eliminating the groups. With the curves integrated
 * out it draws their variance, and then the groups' other effects, their lines. Then it draws the curves, and last the
 * root, which the groups follow: held still, they would hardly let it move.
 */
final class GroupedDraw implements ConditionalDraw {
    /** The most entries that the matrix by which the groups follow the root may have. */
    private static final double MOST_TIES = 2e7;

    private final CoefficientNode node;
    private final SteadyRows rows;
    private final GroupRotation rotation;
    private final CollapsedVariance variance;
    private final Function<State, double[]> shifts;

    /** Where a group's lines stand in its block. */
    private final int[] lines;

    /** Where all the groups' lines stand, and all their curves. */
    private final int[] allLines;

    private final int[] curves;
    private final PartialDraw linesDraw;
    private final PartialDraw rootDraw;

    /** How far the groups have followed the root. */
    private final Slot<double[]> followed = () -> new double[0];

    private GroupedDraw(
            FactorGraph graph,
            SteadyRows rows,
            List<GaussianPenalty> penalties,
            List<Fragment> rootPriors,
            CollapsedVariance variance,
            State typical) {
        this.rows = rows;
        this.variance = variance;
        node = penalties.get(0).coefficients();
        rotation = new GroupRotation(rows, penalties.get(0), penalties, typical);
        int start = node.pattern().rootStart();
        shifts = rows.shift(local -> {
            double[] model = Arrays.copyOf(local, node.size());
            System.arraycopy(node.transform().pullBack(local, start), 0, model, start, node.size() - start);
            return rotation.turned(model);
        });
        curves = penalties.get(0).starts();
        allLines = IntStream.range(0, start)
                .filter(index -> Arrays.binarySearch(curves, index) < 0)
                .toArray();
        lines = Arrays.copyOf(allLines, rotation.size - rotation.curveSize);
        int[] firsts = IntStream.rangeClosed(0, rotation.groups)
                .map(group -> group * lines.length)
                .toArray();
        linesDraw = new PartialDraw(
                graph,
                node,
                new BlockPattern(firsts, new int[firsts.length], new int[0], 0),
                List.copyOf(penalties.subList(1, penalties.size())),
                index -> Arrays.binarySearch(allLines, index));
        rootDraw = new PartialDraw(
                graph, node, BlockPattern.dense(node.size() - start), rootPriors, index -> index - start);
    }

    /** The draws of the coefficients and of the curves' variance; none unless one level of groups has lines and curves. */
    static Map<Node<?, ?>, ConditionalDraw> of(
            FactorGraph graph, CoefficientNode node, SteadyRows rows, State typical) {
        BlockPattern pattern = node.pattern();
        int start = pattern.rootStart();
        List<GaussianPenalty> penalties = new ArrayList<>();
        List<Fragment> rootPriors = new ArrayList<>();
        for (Fragment fragment : HyperparameterDraw.neighbours(graph, node)) {
            if (PartialDraw.firstIndex(fragment) >= start) {
                rootPriors.add(fragment);
            } else if (fragment instanceof GaussianPenalty penalty) {
                penalties.add(penalty);
            } else if (!fragment.equals(rows.fragment())) {
                return Map.of();
            }
        }
        penalties.sort(Comparator.comparingInt(penalty -> -penalty.starts().length));
        boolean suits = penalties.size() > 1
                && penalties.get(0).starts().length > pattern.blocks()
                && Arrays.stream(pattern.neighbours()).allMatch(column -> column >= start)
                && IntStream.range(0, pattern.blocks()).allMatch(block -> pattern.size(block) == pattern.size(0))
                && (double) start * (node.size() - start) < MOST_TIES;
        CollapsedVariance variance = suits ? CollapsedVariance.of(graph, penalties.get(0)) : null;
        return variance == null
                ? Map.of()
                : Map.of(
                        node,
                        new GroupedDraw(graph, rows, penalties, rootPriors, variance, typical),
                        variance.prior().variance(),
                        Gibbs.DRAWN);
    }

    @Override
    public void draw(State state, Randomness random) {
        Gaussian before = state.get(node);
        int start = node.pattern().rootStart();
        double[] last = Arrays.copyOfRange(before.mean(), start, node.size());
        double[] offset = state.get(followed).length > 0 ? state.get(followed) : rotation.follow(last);
        double weight = rows.weight(state);
        double[] shift = shifts.apply(state);
        double[] effects = Arrays.copyOf(before.mean(), start);
        // Only over-relaxation reads the last curves.
        effects = rows.relaxation() > 0 ? rotation.turned(effects) : effects;
        drawEffects(effects, Vectors.scaled(weight, rotation.rest(shift, offset)), weight, state, random);
        Vectors.addScaled(effects, 1, offset);
        QuadraticForm message = rootDraw.initial();
        rotation.sendToRoot(effects, shift, weight, state, message);
        double[] root = rootDraw.draw(message, last, rows.relaxation(), state, random);
        state.set(followed, rotation.follow(root));
        Vectors.addScaled(effects, -1, state.get(followed));
        double[] model = rotation.toModel(effects, root);
        state.set(
                node,
                new Gaussian(before.factor(), model, node.transform().toLocal(model, start), /* collapsed= */ true));
    }

    /** Draws the turned effects in place, given the rows' shift on them. */
    private void drawEffects(double[] effects, double[] shift, double weight, State state, Randomness random) {
        double[] precisions = new double[curves.length];
        double[] variates = new double[curves.length];
        sendToCurves(effects, shift, weight, precisions, variates);
        double before = variance.precision(state);
        double[] scores = new double[curves.length];
        for (int k = 0; k < curves.length && rows.relaxation() > 0; k++) {
            scores[k] = SteadyRows.score(effects[curves[k]], precisions[k] + before, variates[k]);
        }
        variance.set(state, variance.next(precisions, variates, state, random));
        double penalty = variance.precision(state);
        double[] spreads = new double[curves.length];
        Arrays.setAll(spreads, k -> 1 / (precisions[k] + penalty));
        double[] last = new double[allLines.length];
        Arrays.setAll(last, k -> effects[allLines[k]]);
        double[] drawn = linesDraw.draw(toLines(shift, weight, spreads), last, rows.relaxation(), state, random);
        for (int k = 0; k < drawn.length; k++) {
            effects[allLines[k]] = drawn[k];
        }
        sendToCurves(effects, shift, weight, precisions, variates);
        for (int k = 0; k < curves.length; k++) {
            effects[curves[k]] = rows.next(precisions[k] + penalty, variates[k], scores[k], random);
        }
    }

    /** Writes the rows' message to each of the curves' coefficients, given the lines. */
    private void sendToCurves(double[] effects, double[] shift, double weight, double[] precisions, double[] variates) {
        int size = rotation.size;
        for (int group = 0, k = 0; group < rotation.groups; group++) {
            double[] own = rotation.own[group];
            for (int at = rotation.curveStart; at < rotation.curveStart + rotation.curveSize; at++, k++) {
                precisions[k] = weight * Math.max(own[at * size + at], 0);
                variates[k] = shift[group * size + at];
                for (int line : lines) {
                    variates[k] -= weight * own[at * size + line] * effects[group * size + line];
                }
            }
        }
    }

    /** The rows' message to the lines with the curves integrated out, given the curves' conditional variances. */
    private QuadraticForm toLines(double[] shift, double weight, double[] spreads) {
        QuadraticForm message = linesDraw.initial();
        double[] panels = message.precision().panels();
        int size = rotation.size;
        for (int group = 0, row = 0; group < rotation.groups; group++) {
            double[] own = rotation.own[group];
            for (int a = 0; a < lines.length; a++, row++) {
                double linearTerm = shift[group * size + lines[a]];
                for (int b = a; b < lines.length; b++) {
                    panels[row * lines.length + b] = weight * own[lines[a] * size + lines[b]];
                }
                for (int k = 0, at = rotation.curveStart; k < rotation.curveSize; k++, at++) {
                    double share = weight * own[at * size + lines[a]] * spreads[group * rotation.curveSize + k];
                    linearTerm -= share * shift[group * size + at];
                    for (int b = a; b < lines.length; b++) {
                        panels[row * lines.length + b] -= share * weight * own[at * size + lines[b]];
                    }
                }
                message.shift()[row] = linearTerm;
            }
        }
        return message;
    }
}
