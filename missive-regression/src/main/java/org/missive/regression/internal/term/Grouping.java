package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.data.internal.KeyCodes;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.variable.Evaluator;
import org.missive.regression.internal.variable.Levels;

/**
 * A grouping factor and all the effects that vary with it. Each group has one block of coefficients.
 *
 * @param parts the frozen variables whose combinations are the groups
 * @param curves their coefficients follow the effects in each block
 */
public record Grouping(
        String label, List<Expression> parts, Levels levels, List<Effects> effects, List<GroupCurve> curves) {
    /** Each row's group, as a label. Combinations are joined by colons. */
    public static Column.Labels labels(String label, List<Expression> parts, Frame frame) {
        Evaluator evaluator = new Evaluator(frame, "(… | " + label + ")");
        Column.Labels joined = evaluator.labels(parts.get(0));
        for (int k = 1; k < parts.size(); k++) {
            joined = join(joined, k == 1, evaluator.labels(parts.get(k)));
        }
        return joined;
    }

    private static Column.Labels join(Column.Labels left, boolean leftIsPlain, Column.Labels right) {
        KeyCodes pairs = new KeyCodes();
        List<String> levels = new ArrayList<>();
        int[] codes = new int[left.size()];
        for (int row = 0; row < codes.length; row++) {
            codes[row] = pairs.code((long) left.codes()[row] * right.levels().size() + right.codes()[row]);
            if (codes[row] == levels.size()) {
                String first = left.levels().get(left.codes()[row]);
                levels.add((leftIsPlain ? escape(first) : first) + ":"
                        + escape(right.levels().get(right.codes()[row])));
            }
        }
        return new Column.Labels(codes, levels);
    }

    private static String escape(String label) {
        return label.replace("\\", "\\\\").replace(":", "\\:");
    }

    public Column.Labels labels(Frame frame) {
        return labels(label, parts, frame);
    }

    /** The number of coefficients of one group. */
    public int blockSize() {
        int size = 0;
        for (Effects part : effects) {
            size += part.size();
        }
        for (GroupCurve curve : curves) {
            size += curve.size();
        }
        return size;
    }

    /** The number of coefficients of all groups. */
    public int size() {
        return Math.multiplyExact(blockSize(), levels.size());
    }

    /** One strip for each coefficient of a block, given each row's group. */
    public List<Strip> strips(Frame frame, int first, int[] groups) {
        List<Strip> strips = new ArrayList<>();
        for (Effects part : effects) {
            part.addStrips(frame, first + strips.size(), blockSize(), groups, strips);
        }
        for (GroupCurve curve : curves) {
            curve.addStrips(frame, first + strips.size(), blockSize(), groups, strips);
        }
        return strips;
    }
}
