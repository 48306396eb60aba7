package org.missive.models.dynamics;

import java.util.List;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.linalg.Vectors;

/** A Gaussian message exp(shift x − ½ precision x²) for each step of a series. */
record Sites(double[] shift, double[] precision) {
    static Sites flat(int steps) {
        return new Sites(new double[steps], new double[steps]);
    }

    Sites towards(Sites other, double share) {
        return new Sites(
                Vectors.between(shift, other.shift, share), Vectors.between(precision, other.precision, share));
    }

    /** Sends the messages to a chain whose first step has a given index. */
    void send(BandedNode.Inbox inbox, int first) {
        for (int t = 0; t < shift.length; t++) {
            inbox.addSite(first + t, shift[t], precision[t]);
        }
    }

    double cavityVariance(int step, double variance) {
        return 1 / (1 / variance - precision[step]);
    }

    double cavityMean(int step, double mean, double variance) {
        return (mean / variance - shift[step]) * cavityVariance(step, variance);
    }

    /** Sets one site to a belief divided by its cavity. */
    void divide(int step, double mean, double variance, double cavityMean, double cavityVariance) {
        precision[step] = Math.max(0, 1 / variance - 1 / cavityVariance);
        shift[step] = precision[step] * mean + (mean - cavityMean) / cavityVariance;
    }

    /** A weighted sum, whose weights may be negative. A site whose precision would change much stays the last one. */
    static Sites blend(List<Sites> all, double[] weights) {
        Sites last = all.get(all.size() - 1);
        Sites sum = flat(last.shift.length);
        for (int k = 0; k < weights.length; k++) {
            Vectors.addScaled(sum.shift, weights[k], all.get(k).shift);
            Vectors.addScaled(sum.precision, weights[k], all.get(k).precision);
        }
        for (int t = 0; t < last.shift.length; t++) {
            if (!(sum.precision[t] > 0.2 * last.precision[t] && sum.precision[t] < 5 * last.precision[t])) {
                sum.shift[t] = last.shift[t];
                sum.precision[t] = last.precision[t];
            }
        }
        return sum;
    }
}
