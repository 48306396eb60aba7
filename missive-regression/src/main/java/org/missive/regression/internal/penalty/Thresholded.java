package org.missive.regression.internal.penalty;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.fragment.ThresholdPenalty;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.shrinkage.Threshold;
import org.missive.data.internal.json.JsonObject;

/**
 * The L1, SCAD or MCP penalty, which gives a point estimate with exact zeros.
 *
 * @param lambda the threshold in standard errors, or zero to choose it
 * @param bic whether it is chosen by BIC rather than corrected AIC
 * @param rows the number of training rows
 */
public record Thresholded(String penalty, double shape, double lambda, boolean bic, long rows) implements Penalty {

    @Override
    public Penalized attach(CoefficientNode coefficients, int[] indices, String name) {
        Threshold threshold = switch (penalty) {
            case "scad" -> Threshold.scad(shape);
            case "mcp" -> Threshold.mcp(shape);
            default -> Threshold.soft();
        };
        DoubleUnaryOperator charge = degrees -> degrees > 0.75 * rows - 2
                ? Double.POSITIVE_INFINITY
                : degrees * (bic ? Math.log((double) rows) : 2) * rows / (rows - degrees - 1);
        return new Penalized(
                indices,
                new ThresholdPenalty(coefficients, indices, threshold, lambda, charge),
                List.of(),
                List.of(),
                List.of());
    }

    @Override
    public JsonObject json() {
        return new JsonObject()
                .put("kind", "thresholded")
                .put("penalty", penalty)
                .put("shape", shape)
                .put("lambda", lambda)
                .put("bic", bic)
                .put("rows", rows);
    }
}
