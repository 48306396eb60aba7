package org.missive.regression.internal.joint;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.PatternBuilder;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.training.GroupedRows;
import org.missive.regression.internal.training.Training;

/** The designs of a joint model's formulas, on one pattern. */
final class JointDesigns {
    private JointDesigns() {}

    static List<Training> of(
            Model model, List<Frame> frames, List<int[]> rowsOf, GroupedRows grouped, boolean fullyTied) {
        int[] blockStarts = model.layout().blockStarts();
        int rootSize = model.layout().transform().localSize();
        List<Design> own = new ArrayList<>();
        for (int k = 0; k < frames.size(); k++) {
            int[] rows = rowsOf.get(k);
            List<Strip> strips = model.parts()
                    .get(k)
                    .layout()
                    .strips(
                            frames.get(k),
                            grouped.codes().stream()
                                    .map(codes -> JointTraining.pick(codes, rows))
                                    .toList());
            if (strips.isEmpty()) {
                throw new BadInputException(
                        model.parts().get(k).formula(), "it has no terms; write ~ 1 for a constant");
            }
            own.add(new Design(rows.length, strips, blockStarts, rootSize));
        }
        List<Design> tied = new ArrayList<>(own);
        for (int k = 1; k < own.size(); k++) {
            if (model.parts().get(k).part().role() == Part.Role.NOISE) {
                tied.add(new Design(
                        own.get(k).rows(),
                        Strip.merged(List.of(own.get(k - 1).strips(), own.get(k).strips())),
                        blockStarts,
                        rootSize));
            }
        }
        BlockPattern pattern = union(tied, blockStarts, rootSize, fullyTied);
        List<Training> parts = new ArrayList<>();
        for (int k = 0; k < frames.size(); k++) {
            Model part = model.parts().get(k);
            Frame frame = frames.get(k);
            double[] offsets = part.predictor().offsets(frame);
            // A noise level is about the response's scale, on which its intercept's prior is then centred.
            Responses responses = part.part().role() == Part.Role.NOISE
                    ? new Responses(
                            Vectors.filled(
                                    frame.rows(),
                                    model.parts().get(k - 1).response().scale()),
                            null,
                            null,
                            offsets)
                    : part.response().read(frame, offsets);
            parts.add(new Training(
                    part,
                    frame,
                    rowsOf.get(k),
                    new Design(frame.rows(), own.get(k).strips(), pattern),
                    responses,
                    0));
        }
        return parts;
    }

    /** A pattern that holds each design's. A missing value may lie anywhere, so then every block meets the whole root. */
    private static BlockPattern union(List<Design> designs, int[] blockStarts, int rootSize, boolean fullyTied) {
        PatternBuilder builder = new PatternBuilder(blockStarts, rootSize);
        int blocks = blockStarts.length - 1;
        for (int block = 0; block < blocks; block++) {
            for (Design design : designs) {
                BlockPattern own = design.pattern();
                for (int k = 0; own.blocks() > 0 && k < own.width(block) - own.size(block); k++) {
                    builder.tie(blockStarts[block], own.neighbours()[own.neighbourStarts()[block] + k]);
                }
            }
            for (int column = 0; fullyTied && column < rootSize; column++) {
                builder.tie(blockStarts[block], blockStarts[blocks] + column);
            }
        }
        return builder.build();
    }
}
