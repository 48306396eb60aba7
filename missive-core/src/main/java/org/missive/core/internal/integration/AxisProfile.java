package org.missive.core.internal.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.math.Normal;

/**
 * The density along one axis through the mode, from a few values. It is interpolated in r(t)/t, where the log density
 * has fallen by r²/2 at t; that ratio is constant for a normal distribution.
 *
 * @param quantiles the places that have the normal scores of {@link SkewTransform#score}
 * @param logMass the log of the density's integral, relative to its value at the mode
 */
record AxisProfile(double[] quantiles, double logMass) {
    private static final double FAR_ENOUGH = 3.7; // normal scores: a ten-thousandth of the mass lies beyond
    private static final double EDGE = 6; // normal scores that a probe outside the domain counts as
    private static final int STEPS = 24; // of the grid between two probes

    static AxisProfile normal() {
        double[] quantiles = new double[SkewTransform.KNOTS];
        Arrays.setAll(quantiles, SkewTransform::score);
        return new AxisProfile(quantiles, 0.5 * Normal.LOG_TWO_PI);
    }

    /** A distance from the mode, and the signed root r there. */
    record Probe(double distance, double root) {}

    /** Walks out along one side, given the fall of the log density at a distance, with at most so many evaluations. */
    static List<Probe> explore(DoubleUnaryOperator fall, int most) {
        List<Probe> probes = new ArrayList<>();
        Probe last = new Probe(0, 0);
        double stride = most > 1 ? 1.4 : 2;
        for (int retreats = 0; probes.size() < most && last.root() < FAR_ENOUGH; ) {
            double fallen = fall.applyAsDouble(last.distance() + stride);
            double root = Math.copySign(Math.sqrt(2 * Math.abs(fallen)), fallen);
            if (root > last.root() + 3 && retreats++ < 6) {
                stride *= 0.4;
                continue;
            }
            Probe next = new Probe(last.distance() + stride, Math.min(root, last.root() + EDGE));
            probes.add(next);
            double rise = next.root() - last.root();
            stride *= rise > 0.5 ? 1.2 / rise : 2.4;
            last = next;
        }
        return probes;
    }

    /** Joins the two sides' probes. */
    static AxisProfile of(List<Probe> left, List<Probe> right) {
        List<Probe> knots = new ArrayList<>();
        extended(left).forEach(probe -> knots.add(0, new Probe(-probe.distance(), -probe.root())));
        knots.addAll(extended(right));
        double[] places = new double[STEPS * (knots.size() - 1) + 1];
        double[] cumulative = new double[places.length];
        places[0] = knots.get(0).distance();
        for (int i = 1; i < places.length; i++) {
            Probe from = knots.get((i - 1) / STEPS);
            Probe to = knots.get((i - 1) / STEPS + 1);
            double width = (to.distance() - from.distance()) / STEPS;
            places[i] = places[i - 1] + width;
            double middle = places[i] - 0.5 * width;
            double share = (middle - from.distance()) / (to.distance() - from.distance());
            double ratio = (1 - share) * from.root() / from.distance() + share * to.root() / to.distance();
            cumulative[i] = cumulative[i - 1] + width * Math.exp(-0.5 * ratio * Math.abs(ratio) * middle * middle);
        }
        double mass = cumulative[cumulative.length - 1];
        double[] quantiles = new double[SkewTransform.KNOTS];
        for (int k = 0, i = 1; k < quantiles.length; k++) {
            double wanted = mass * Normal.cdf(SkewTransform.score(k));
            while (cumulative[i] < wanted) {
                i++;
            }
            double excess = (cumulative[i] - wanted) / (cumulative[i] - cumulative[i - 1]);
            quantiles[k] = places[i] - excess * (places[i] - places[i - 1]);
        }
        return new AxisProfile(quantiles, Math.log(mass));
    }

    /** Carries a side on, as r last rose, to where nothing is left. */
    private static List<Probe> extended(List<Probe> side) {
        Probe last = side.get(side.size() - 1);
        Probe before = side.size() > 1 ? side.get(side.size() - 2) : new Probe(0, 0);
        double slope = (last.root() - before.root()) / (last.distance() - before.distance());
        slope = Math.max(slope, Math.max(0.3 * last.root(), 0.5) / last.distance());
        List<Probe> all = new ArrayList<>(side);
        for (int k = 1; k <= 2 && last.root() < EDGE; k++) {
            double rise = 0.5 * k * (EDGE - last.root());
            all.add(new Probe(last.distance() + rise / slope, last.root() + rise));
        }
        return all;
    }
}
