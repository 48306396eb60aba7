package org.missive.regression.internal.penalty;

import java.util.List;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.ThresholdPenalty;
import org.missive.core.internal.shrinkage.Threshold;
import org.missive.data.internal.json.JsonObject;

/**
 * A penalty that gives a point estimate with exact zeros.
 *
 * @param penalty its name in formulas
 * @param lambda its slope at zero, for each row and in the response's units; or zero to choose it
 * @param criterion what chooses it: cv, gcv, aicc, bic, or {@link #USUAL}
 * @param folds the number of folds of cv
 */
public record Thresholded(String penalty, double shape, double lambda, String criterion, int folds) implements Penalty {
    /** Stands for cv where the model allows it, and otherwise for bic. */
    public static final String USUAL = "";

    @Override
    public Penalized attach(CoefficientNode coefficients, int[] indices, String name) {
        Threshold threshold = switch (penalty) {
            case "scad" -> Threshold.scad(shape);
            case "mcp" -> Threshold.mcp(shape);
            case "hard" -> Threshold.hard();
            case "bridge" -> new Threshold.Bridge(shape);
            default -> Threshold.soft();
        };
        return new Penalized(
                indices, new ThresholdPenalty(coefficients, indices, threshold), List.of(), List.of(), List.of());
    }

    @Override
    public JsonObject json() {
        return new JsonObject()
                .put("kind", "thresholded")
                .put("penalty", penalty)
                .put("shape", shape)
                .put("lambda", lambda)
                .put("criterion", criterion)
                .put("folds", folds);
    }
}
