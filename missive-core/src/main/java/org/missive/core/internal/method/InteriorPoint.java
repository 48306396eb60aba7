package org.missive.core.internal.method;

import java.util.Arrays;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.Function;
import org.missive.core.Outcome;
import org.missive.core.internal.density.Hinge;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

/**
 * The mode of the coefficients under the {@link Hinge} loss and a normal prior, by the predictor-corrector method of
 * Ormerod, Wand and Koch (2007), "Penalised spline support vector classifiers: computational issues".
 *
 * <p>A row with sign s and cost U has a multiplier 0 &lt; α &lt; U, a loss ξ and a slack ζ = sη + ξ − 1. A Newton step
 * towards αζ = (U − α)ξ = t is a Gaussian message from each row, of precision 1/D with D = ξ/(U − α) + ζ/α. The
 * coefficient node solves for it, so a step costs time linear in the rows whatever the terms are.
 */
public final class InteriorPoint {
    /** The two directions of Mehrotra's step. */
    private enum Stage {
        CORRECTOR,
        PREDICTOR
    }

    private static final int MOST_STEPS = 300; // tens are usual; this many means no convergence

    /** The gap that still counts as converged if rounding ends the run. */
    private static final double FORGIVEN_GAP = 1e-5;

    private final Design design;
    private final Responses responses;
    private final Workers workers;
    private final double[] multipliers;
    private final double[] losses;
    private final double[] slacks;
    private final double[] multiplierSteps;
    private final double[] lossSteps;
    private final double[] slackSteps;

    /** For each row, the margin sη at which its multiplier would not move. */
    private final double[] targets;

    /**
     * The optimum.
     *
     * @param multipliers each row's α
     */
    public record Solution(double[] localMean, double[] multipliers, Outcome outcome) {}

    private InteriorPoint(Design design, Responses responses, Workers workers) {
        this.design = design;
        this.responses = responses;
        this.workers = workers;
        int rows = design.rows();
        multipliers = new double[rows];
        Arrays.setAll(multipliers, row -> 0.1 * cost(row));
        losses = Vectors.filled(rows, 2);
        slacks = Vectors.filled(rows, 2);
        multiplierSteps = new double[rows];
        lossSteps = new double[rows];
        slackSteps = new double[rows];
        targets = new double[rows];
    }

    /**
     * Solves until the duality gap, relative to the loss, is below the tolerance.
     *
     * @param given the coefficients' belief from their prior and one more message
     */
    public static Solution solve(
            Design design,
            Responses responses,
            Function<QuadraticForm, Gaussian> given,
            CoefficientNode node,
            double tolerance,
            Workers workers) {
        return new InteriorPoint(design, responses, workers).run(given, node, tolerance);
    }

    private Solution run(Function<QuadraticForm, Gaussian> given, CoefficientNode node, double tolerance) {
        double[] mean = new double[design.pattern().columns()];
        double infeasibility = 1;
        double error = Double.POSITIVE_INFINITY;
        int steps = 0;
        for (; steps < MOST_STEPS && !(error < tolerance); steps++) {
            Workers.checkInterrupted();
            Gaussian predicted;
            try {
                predicted = given.apply(predictor());
            } catch (NotPositiveDefiniteException roundedAway) {
                if (steps == 0) {
                    throw roundedAway;
                }
                break;
            }
            double gap = gap(0);
            double barrier = Math.pow(gap(direction(predicted.localMean(), 0, Stage.PREDICTOR)) / gap, 2)
                    * gap
                    / (2.0 * design.rows());
            double[] change = predicted
                    .factor()
                    .solve(corrector(barrier), new double[node.transform().modelSize()]);
            double[] corrected = Vectors.along(
                    predicted.localMean(),
                    1,
                    node.transform().toLocal(change, design.pattern().rootStart()));
            double length = direction(corrected, barrier, Stage.CORRECTOR);
            length = Math.min(1, 0.995 * length);
            Vectors.addScaled(multipliers, length, multiplierSteps);
            Vectors.addScaled(losses, length, lossSteps);
            Vectors.addScaled(slacks, length, slackSteps);
            mean = Vectors.between(mean, corrected, length);
            infeasibility *= 1 - length;
            error = Math.max(gap(0) / (1 + Vectors.sum(multipliers)), infeasibility);
        }
        boolean converged = error < Math.max(tolerance, FORGIVEN_GAP);
        return new Solution(
                mean, multipliers, converged ? new Outcome.Converged(steps) : new Outcome.NotConverged(steps, error));
    }

    private double cost(int row) {
        return Hinge.COST * responses.weight(row);
    }

    private double sign(int row) {
        return 2 * responses.values()[row] - 1;
    }

    private double precision(int row) {
        return 1 / (losses[row] / (cost(row) - multipliers[row]) + slacks[row] / multipliers[row]);
    }

    /** The rows' messages for the step towards a barrier of zero. */
    private QuadraticForm predictor() {
        Arrays.fill(targets, 1);
        return design.sum(workers, 0, () -> (tile, totals) -> {
                    for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                        double precision = precision(row);
                        tile.send(
                                r,
                                precision,
                                sign(row) * (multipliers[row] + precision) - precision * responses.offset(row));
                    }
                })
                .form(0);
    }

    /** What the barrier and the predictor's second-order terms add to the messages' shift. */
    private double[] corrector(double barrier) {
        return design.scan(workers, design.pattern().columns(), () -> (tile, totals) -> {
            for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                targets[row] += slackAim(row, barrier) - lossAim(row, barrier);
                tile.send(r, 0, sign(row) * (targets[row] - 1) * precision(row));
            }
            tile.addShifts(totals);
        });
    }

    private double slackAim(int row, double barrier) {
        return (barrier - multiplierSteps[row] * slackSteps[row]) / multipliers[row];
    }

    private double lossAim(int row, double barrier) {
        return (barrier + multiplierSteps[row] * lossSteps[row]) / (cost(row) - multipliers[row]);
    }

    /** Sets the rows' steps that go with new coefficients, and returns the longest share of them that stays inside. */
    private double direction(double[] localMean, double barrier, Stage stage) {
        DoubleAccumulator steepest = new DoubleAccumulator(Math::max, stage == Stage.CORRECTOR ? 0.5 : 1);
        design.scan(workers, 0, () -> (tile, totals) -> {
            tile.predict(localMean);
            double fall = 0;
            for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                double step = (targets[row] - sign(row) * (tile.mean(r) + responses.offset(row))) * precision(row);
                double up = step / multipliers[row];
                double down = step / (cost(row) - multipliers[row]);
                slackSteps[row] = (stage == Stage.CORRECTOR ? slackAim(row, barrier) : 0) - slacks[row] * (1 + up);
                lossSteps[row] = (stage == Stage.CORRECTOR ? lossAim(row, barrier) : 0) - losses[row] * (1 - down);
                multiplierSteps[row] = step;
                fall = Math.max(
                        Math.max(fall, Math.max(-up, down)),
                        Math.max(-slackSteps[row] / slacks[row], -lossSteps[row] / losses[row]));
            }
            steepest.accumulate(fall);
        });
        return 1 / steepest.get();
    }

    /** Σ αζ + (U − α)ξ after a share of the current steps. */
    private double gap(double length) {
        double gap = 0;
        for (int row = 0; row < multipliers.length; row++) {
            double multiplier = multipliers[row] + length * multiplierSteps[row];
            gap += multiplier * (slacks[row] + length * slackSteps[row])
                    + (cost(row) - multiplier) * (losses[row] + length * lossSteps[row]);
        }
        return gap;
    }
}
