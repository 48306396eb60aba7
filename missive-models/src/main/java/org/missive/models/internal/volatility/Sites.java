package org.missive.models.internal.volatility;

import java.util.List;
import org.missive.core.internal.chain.ChainInbox;
import org.missive.core.internal.linalg.Vectors;

/** A Gaussian message exp(shift x − ½ precision x²) for each step of a series. */
public record Sites(double[] shift, double[] precision) {
    private static final double LEAST_RATIO = 0.2; // of a new precision to the last, beyond which a step is too long
    private static final int MOST_RATIO = 5; // as above

    static Sites flat(int steps) {
        return new Sites(new double[steps], new double[steps]);
    }

    Sites towards(Sites other, double share) {
        return new Sites(
                Vectors.between(shift, other.shift, share), Vectors.between(precision, other.precision, share));
    }

    /** Sends the messages to a chain whose first step has a given index. */
    void send(ChainInbox inbox, int first) {
        for (int t = 0; t < shift.length; t++) {
            inbox.addSite(first + t, shift[t], precision[t]);
        }
    }

    /** A belief without its site. */
    NormalMoments cavity(int step, NormalMoments belief) {
        double own = 1 / belief.variance();
        double variance = 1 / (own - precision[step]);
        return new NormalMoments((belief.mean() * own - shift[step]) * variance, variance);
    }

    /** Sets one site by its slope at a point, and its precision. */
    void set(int step, double point, double slope, double newPrecision) {
        precision[step] = newPrecision;
        shift[step] = slope + newPrecision * point;
    }

    /** Sets one site to a belief divided by its cavity. If the precision is below a least one, only the mean is kept. */
    void divide(int step, NormalMoments belief, NormalMoments cavity, double least) {
        double others = 1 / cavity.variance();
        double own = 1 / belief.variance() - others;
        set(step, belief.mean(), (belief.mean() - cavity.mean()) * others, own < least ? least : own);
    }

    /** A weighted sum, whose weights may be negative. A site whose precision would change much stays the last one. */
    public static Sites blend(List<Sites> all, double[] weights) {
        Sites last = all.get(all.size() - 1);
        Sites sum = flat(last.shift.length);
        for (int k = 0; k < weights.length; k++) {
            Vectors.addScaled(sum.shift, weights[k], all.get(k).shift);
            Vectors.addScaled(sum.precision, weights[k], all.get(k).precision);
        }
        for (int t = 0; t < last.shift.length; t++) {
            if (!(sum.precision[t] > LEAST_RATIO * last.precision[t]
                    && sum.precision[t] < MOST_RATIO * last.precision[t])) {
                sum.shift[t] = last.shift[t];
                sum.precision[t] = last.precision[t];
            }
        }
        return sum;
    }
}
