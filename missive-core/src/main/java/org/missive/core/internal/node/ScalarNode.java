package org.missive.core.internal.node;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.math.Randomness;

/** A positive parameter with no conjugate prior, such as a shape. Messages are log densities of its coordinate. */
public final class ScalarNode implements Hyperparameter<ScalarNode.Inbox, ScalarBelief> {
    private static final double DIFFERENCE = 1e-3; // in coordinates, well above rounding
    private static final double TOLERANCE = 1e-8; // standard deviations: far below what the bound shows
    private static final int MOST_STEPS = 200; // a few are usual

    private final Range range;
    private final double start;

    public ScalarNode(Range range, double startingValue) {
        this.range = range;
        this.start = range.coordinate(startingValue);
    }

    public Range range() {
        return range;
    }

    @Override
    public ScalarBelief initial() {
        return new ScalarBelief(start, 0);
    }

    @Override
    public Inbox emptyInbox() {
        return new Inbox();
    }

    /** The normal distribution with the highest bound, by damped Newton steps on averaged derivatives. */
    @Override
    public ScalarBelief belief(Inbox inbox) {
        ScalarBelief belief = new ScalarBelief(inbox.precision > 1 ? inbox.shift / inbox.precision : start, 0);
        for (int step = 0; step < MOST_STEPS; step++) {
            double precision = inbox.curvature(belief);
            double move = inbox.slope(belief) / precision;
            double sd = 1 / Math.sqrt(precision);
            boolean settled = Math.abs(move) + Math.abs(sd - belief.sd()) < TOLERANCE * sd;
            belief = new ScalarBelief(
                    belief.mean() + Math.max(-1, Math.min(move, 1)), step == 0 ? sd : 0.3 * belief.sd() + 0.7 * sd);
            if (settled) {
                break;
            }
        }
        return belief;
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public double[] coordinates(ScalarBelief belief) {
        return new double[] {belief.mean()};
    }

    @Override
    public ScalarBelief moved(ScalarBelief belief, double[] coordinates) {
        return new ScalarBelief(coordinates[0], belief.sd());
    }

    @Override
    public ScalarBelief point(double[] coordinates) {
        return new ScalarBelief(coordinates[0], 0);
    }

    @Override
    public double[] gradient(ScalarBelief belief, Inbox inbox) {
        return new double[] {inbox.slope(belief)};
    }

    @Override
    public double[] stiffness(ScalarBelief belief, Inbox inbox) {
        return new double[] {inbox.curvature(belief)};
    }

    @Override
    public double[] draw(ScalarBelief belief, Randomness random) {
        return new double[] {belief.mean() + belief.sd() * random.normal()};
    }

    /** The sum of log densities of the coordinate t: quadratics shift t − ½ precision t², and any others. */
    public static final class Inbox {
        private final List<DoubleUnaryOperator> others = new ArrayList<>();
        private double shift;
        private double precision;

        private Inbox() {}

        public void addQuadratic(double moreShift, double morePrecision) {
            shift += moreShift;
            precision += morePrecision;
        }

        public void add(DoubleUnaryOperator logDensity) {
            others.add(logDensity);
        }

        private double slope(ScalarBelief belief) {
            return shift
                    - precision * belief.mean()
                    + belief.average(t -> other(t + DIFFERENCE) - other(t - DIFFERENCE)) / (2 * DIFFERENCE);
        }

        private double curvature(ScalarBelief belief) {
            double secondDerivative = belief.average(t -> other(t + DIFFERENCE) - 2 * other(t) + other(t - DIFFERENCE));
            return Math.max(precision - secondDerivative / (DIFFERENCE * DIFFERENCE), 0.05);
        }

        private double other(double coordinate) {
            double sum = 0;
            for (DoubleUnaryOperator logDensity : others) {
                sum += logDensity.applyAsDouble(coordinate);
            }
            return sum;
        }
    }
}
