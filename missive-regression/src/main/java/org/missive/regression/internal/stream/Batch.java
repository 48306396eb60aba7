package org.missive.regression.internal.stream;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.inference.Pairings;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Predictor;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.training.FrozenRows;
import org.missive.regression.internal.training.Training;
import org.missive.regression.internal.training.UsableRows;
import org.missive.regression.internal.variable.Moments;

/**
 * New rows, encoded for a frozen model that has been given their groups. They are sorted by eliminated block.
 *
 * @param strips the design's strips for each of the model's formulas
 * @param noiseOffsets for a modelled noise level, the offsets of its logarithm in standardized units
 * @param blocks each row's innermost eliminated block; empty if there are none
 * @param beyond how many rows lie outside the range of a smooth
 */
public record Batch(
        Model model, List<List<Strip>> strips, Responses responses, double[] noiseOffsets, int[] blocks, int beyond)
        implements Intake {

    /**
     * Encodes the rows that have every value and some weight.
     *
     * @return null if there are none
     * @throws BadInputException at the place of the first row that cannot be used
     */
    public static @Nullable Batch of(Model old, Frame given) {
        Set<String> columns = old.schema().names();
        Frame usable = UsableRows.of(
                        old.schema().conform(given, columns),
                        columns,
                        old.required(columns),
                        old.parts().get(0).response().weights(),
                        Workers.SERIAL)
                .rows();
        if (usable.rows() == 0) {
            return null;
        }
        Model model = Growth.withGroupsOf(old, usable);
        Predictor predictor = model.predictor();
        Frame rows = usable;
        int[] blocks = new int[0];
        if (!predictor.eliminated().isEmpty()) {
            int[] groups =
                    codes(predictor.groupings().get(predictor.eliminated().get(0)), usable);
            int[] order = FrozenRows.sortedBy(groups);
            rows = usable.select(columns, order, Workers.SERIAL);
            blocks = Arrays.stream(order).map(row -> groups[row]).toArray();
        }
        return encode(model, rows, blocks);
    }

    private static Batch encode(Model model, Frame rows, int[] blocks) {
        List<int[]> codes = model.predictor().groupings().stream()
                .map(grouping -> codes(grouping, rows))
                .toList();
        List<List<Strip>> strips = model.parts().stream()
                .map(part -> part.layout().strips(rows, codes))
                .toList();
        Model first = model.parts().get(0);
        double[] noiseOffsets = new double[0];
        if (model.isJoint()) {
            double[] given = model.parts().get(1).predictor().offsets(rows);
            noiseOffsets = Moments.standardize(
                    given == null ? new double[rows.rows()] : given,
                    Math.log(first.response().scale()),
                    1);
        }
        IntPredicate outside = model.predictor().smooths().stream()
                .map(smooth -> smooth.outside(rows))
                .reduce(row -> false, IntPredicate::or);
        int beyond = (int) IntStream.range(0, rows.rows()).filter(outside).count();
        return new Batch(
                model,
                strips,
                first.response().read(rows, first.predictor().offsets(rows)),
                noiseOffsets,
                blocks,
                beyond);
    }

    private static int[] codes(Grouping grouping, Frame rows) {
        return grouping.levels().codes(grouping.labels(rows));
    }

    public int rows() {
        return responses.values().length;
    }

    @Override
    public double weight() {
        return weight(model, responses);
    }

    /** The number of responses that some rows stand for. */
    public static double weight(Model model, Responses responses) {
        double[] weights = responses.weights();
        return weights == null || model.parts().get(0).response().likelihood().isGaussian()
                ? responses.values().length
                : Vectors.sum(weights);
    }

    @Override
    public void eachColumn(int row, IntConsumer visit) {
        int[] column = new int[1];
        double[] values = new double[Strip.CUBIC];
        for (List<Strip> formula : strips) {
            for (Strip strip : formula) {
                strip.fill(row, 1, column, values);
                for (int k = 0; k < strip.width(); k++) {
                    visit.accept(column[0] + k);
                }
            }
        }
    }

    @Override
    public Fragment fragment(Nodes nodes, Rule rule, Workers given) {
        // A batch is sorted by its innermost groups alone, so threads could meet in an outer group's block.
        Workers workers = model.predictor().eliminated().size() > 1 ? Workers.SERIAL : given;
        CoefficientNode coefficients = nodes.coefficients();
        Design design = new Design(rows(), strips.get(0), coefficients.pattern());
        if (model.isJoint()) {
            Design noise = new Design(rows(), strips.get(1), coefficients.pattern());
            return new org.missive.core.internal.likelihood.JointLikelihood(
                    coefficients, List.of(), Training.locationScale(design, noise, responses, noiseOffsets), workers);
        }
        Likelihood likelihood = model.response().likelihood();
        return likelihood.isGaussian()
                ? GaussianLikelihood.of(coefficients, nodes.noise(), design, responses, workers)
                : new RowLikelihood(
                        coefficients,
                        nodes.scalars(),
                        new RowLikelihood.Rows(design, responses, likelihood::density),
                        Pairings.of(rule),
                        workers);
    }
}
