package org.missive.core.internal.chain;

import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.math.Normal;

/** The belief of a {@link WalkNode}, by an information filter forwards and Rauch, Tung and Striebel's pass back. */
public final class WalkBelief implements ChainBelief {
    /** The place of an entry's shift, which becomes its mean. */
    static final int FIRST = 0;

    /** The place of an entry's precision, which becomes its variance. */
    static final int SECOND = 1;

    /** The place of the precision of the step to the next entry, which becomes that step's variance. */
    static final int STEP = 2;

    static final int WIDTH = 4;

    /** The place of an entry's variance given the later ones. */
    private static final int CONDITIONAL = 3;

    private final double[] entries;

    private WalkBelief(double[] entries) {
        this.entries = entries;
    }

    /** Takes over the array. */
    static WalkBelief joint(double[] entries) {
        double shift = 0;
        double precision = 0;
        for (int at = 0; at < entries.length; at += WIDTH) {
            shift += entries[at + FIRST];
            precision += entries[at + SECOND];
            double conditional = 1 / (precision + entries[at + STEP]);
            if (!(conditional > 0 && conditional < Double.POSITIVE_INFINITY)) {
                throw new NotPositiveDefiniteException();
            }
            double gain = entries[at + STEP] * conditional;
            entries[at + FIRST] = shift * conditional;
            entries[at + SECOND] = precision * conditional;
            entries[at + STEP] = gain;
            entries[at + CONDITIONAL] = conditional;
            shift *= gain;
            precision *= gain;
        }
        double mean = 0;
        double variance = 0;
        for (int at = entries.length - WIDTH; at >= 0; at -= WIDTH) {
            double gain = entries[at + STEP];
            double kept = entries[at + SECOND];
            entries[at + STEP] = entries[at + CONDITIONAL] + kept * kept * variance;
            mean = entries[at + FIRST] + gain * mean;
            variance = entries[at + CONDITIONAL] + gain * gain * variance;
            entries[at + FIRST] = mean;
            entries[at + SECOND] = variance;
        }
        return new WalkBelief(entries);
    }

    /** The best product of single entries has the exact means, and the precision's diagonal. */
    static WalkBelief factorized(double[] messages) {
        WalkBelief belief = joint(messages.clone());
        for (int at = 0; at < messages.length; at += WIDTH) {
            double before = at == 0 ? 0 : messages[at - WIDTH + STEP];
            double variance = 1 / (before + messages[at + SECOND] + messages[at + STEP]);
            belief.entries[at + SECOND] = variance;
            belief.entries[at + CONDITIONAL] = variance;
            if (at > 0) {
                belief.entries[at - WIDTH + STEP] = belief.entries[at - WIDTH + SECOND] + variance;
            }
        }
        return belief;
    }

    WalkBelief movedTo(double[] means) {
        double[] moved = entries.clone();
        for (int i = 0; i < means.length; i++) {
            moved[i * WIDTH + FIRST] = means[i];
        }
        return new WalkBelief(moved);
    }

    @Override
    public int size() {
        return entries.length / WIDTH;
    }

    @Override
    public double mean(int index) {
        return entries[index * WIDTH + FIRST];
    }

    @Override
    public double variance(int index) {
        return entries[index * WIDTH + SECOND];
    }

    /** The mean square of the step from an entry to the next. */
    public double squaredStep(int from) {
        double step = mean(from + 1) - mean(from);
        return step * step + entries[from * WIDTH + STEP];
    }

    @Override
    public double entropy() {
        LogProduct determinant = new LogProduct();
        for (int at = CONDITIONAL; at < entries.length; at += WIDTH) {
            determinant.times(entries[at]);
        }
        return 0.5 * (size() * (1 + Normal.LOG_TWO_PI) + determinant.log());
    }
}
