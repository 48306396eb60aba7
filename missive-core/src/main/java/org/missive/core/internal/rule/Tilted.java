package org.missive.core.internal.rule;

import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.math.GaussHermite;

/**
 * The moments of one row's tilted distribution. In δ, the predictor less its mean, with cavity precision κ and the last
 * message's slope s, its log density is ℓ(δ) − s δ − ½ κ δ². The cavity is never normalized, so it may be flat.
 */
final class Tilted {
    /** The least share of the predictor's precision that a cavity is taken to have; it is less only by rounding. */
    private static final double FLATTEST = 1e-10;

    private static final double WIDEST_FOR_HERMITE = 1.5; // in the density's scale; beyond it the rule errs
    private static final double WIDEST_WITHOUT_EDGE = 3; // in the density's scale

    /** In standard deviations from the mode. */
    private static final double FARTHEST_EDGE = 6;

    private static final double LOG_DENSITY_RANGE = 18; // below the peak: 1e-8 of it adds nothing
    private static final int MOST_STEPS = 400; // each way, which bounds a row's cost
    private static final double WIDEST_CAVITY = 1e4; // times the predictor's variance; a closed form then cancels
    private static final double INFLUENTIAL_SHARE = 0.2; // of its predictor's precision that the row itself gives
    // Tilted to assumed; outside these the rule's nodes are misplaced.
    private static final double LEAST_VARIANCE_RATIO = 0.6;
    private static final double MOST_VARIANCE_RATIO = 1.5; // as above
    private static final double CENTRING_TOLERANCE = 0.01; // squared standard deviations: the mode only centres a grid

    private final Density density;
    private final Row row;
    private final double cavityPrecision;

    private double logUnit = Double.NEGATIVE_INFINITY;
    private double mass;
    private double first;
    private double second;
    private double slopes;
    private double curvatures;

    private Tilted(Density density, Row row) {
        this.density = density;
        this.row = row;
        this.cavityPrecision = cavityShare(row) / row.variance;
    }

    /** Writes the objective, less the density's constant, and the moment-matching message into the row. */
    static void match(Density density, Row row) {
        if (row.weight == 1 && matchInClosedForm(density, row)) {
            return;
        }
        Tilted tilted = new Tilted(density, row);
        if (!tilted.sumAroundBelief()) {
            tilted = new Tilted(density, row);
            tilted.sumOutwards();
        }
        tilted.write();
    }

    /** log E_q(1 / t) for the last message t, scaled to be one at the mean. */
    static double logCavityMass(Row row) {
        double share = cavityShare(row);
        return 0.5 * (row.siteSlope * row.siteSlope * row.variance / share - Math.log(share));
    }

    private static double cavityShare(Row row) {
        return Math.max(1 - row.sitePrecision * row.variance, FLATTEST);
    }

    private static boolean matchInClosedForm(Density density, Row row) {
        double variance = row.variance / cavityShare(row);
        double shift = -row.siteSlope * variance;
        if (variance > WIDEST_CAVITY * row.variance || !density.convolve(row, row.mean + shift, variance)) {
            return false;
        }
        double precision = row.precision / Math.max(1 - variance * row.precision, FLATTEST);
        row.set(
                row.value + logCavityMass(row) - 0.5 * row.sitePrecision * row.variance,
                row.slope + precision * (shift + variance * row.slope),
                precision);
        return true;
    }

    /** Near the fixed point the belief has the tilted moments, so its own Gauss-Hermite rule is already adapted. */
    private boolean sumAroundBelief() {
        double sd = Math.sqrt(row.variance);
        double spread = sd / density.scale();
        if (spread > WIDEST_FOR_HERMITE) {
            return false;
        }
        boolean influential = row.sitePrecision * row.variance > INFLUENTIAL_SHARE;
        GaussHermite rule = GaussHermite.forSpread(Math.max(0.7 * spread, influential ? 0.5 : 0.1));
        for (int k = 0; k < rule.nodes().length; k++) {
            double node = rule.nodes()[k];
            add(sd * node, logDensity(sd * node) + 0.5 * node * node, rule.weights()[k]);
        }
        double ratio = variance() / row.variance;
        return Math.abs(first / mass) < 0.5 * sd && ratio > LEAST_VARIANCE_RATIO && ratio < MOST_VARIANCE_RATIO;
    }

    /**
     * The trapezoid rule, with steps that grow smoothly outwards so that any tail is reached. They are finest at the mode
     * or, if the cavity is wide and the likelihood cuts into its flank sharply, at that edge.
     */
    private void sumOutwards() {
        double mode = mode();
        double top = logDensity(mode);
        double sd = 1 / Math.sqrt(cavityPrecision + Math.max(row.precision, 0));
        double edge = density.start(row) - row.mean;
        boolean cutOff = sd > WIDEST_WITHOUT_EDGE * density.scale() && Math.abs(edge - mode) < FARTHEST_EDGE * sd;
        double centre = cutOff ? edge : mode;
        double step = Math.max(Math.min(0.7 * sd, 0.8 * density.scale()), (cutOff ? 1e-8 : 0.02) * sd);
        double weight = step / Math.sqrt(2 * Math.PI * row.variance);
        add(centre, logDensity(centre), weight);
        double stretch = 12;
        double growth = Math.exp(1 / stretch);
        for (int side = -1; side <= 1; side += 2) {
            double power = 1;
            double logValue = top;
            double place = centre;
            for (int k = 0; k < MOST_STEPS && (logValue > top - LOG_DENSITY_RANGE || side * (mode - place) > 0); k++) {
                power *= growth;
                place = centre + side * step * stretch * 0.5 * (power - 1 / power);
                logValue = logDensity(place);
                add(place, logValue, weight * 0.5 * (power + 1 / power));
            }
        }
    }

    /** Newton's method, halving any step that does not gain. */
    private double mode() {
        double place = 0;
        double logValue = logDensity(0);
        for (int iteration = 0; iteration < 100; iteration++) {
            double precision = cavityPrecision + Math.max(row.precision, 0);
            double move = (row.slope - row.siteSlope - cavityPrecision * place) / precision;
            if (!(move * move * precision > CENTRING_TOLERANCE)) {
                break;
            }
            double next = logDensity(place + move);
            for (int halving = 0; halving < 60 && !(next > logValue); halving++) {
                move /= 2;
                next = logDensity(place + move);
            }
            place += move;
            logValue = next;
        }
        return place;
    }

    /** The tilted log density. It leaves the weighted likelihood's derivatives in the row. */
    private double logDensity(double place) {
        density.evaluate(row, row.mean + place);
        row.applyWeight();
        return row.value - place * (row.siteSlope + 0.5 * cavityPrecision * place);
    }

    private void add(double place, double logIntegrand, double weight) {
        if (logIntegrand > logUnit + 30) {
            double shrink = mass == 0 ? 0 : Math.exp(logUnit - logIntegrand);
            mass *= shrink;
            first *= shrink;
            second *= shrink;
            slopes *= shrink;
            curvatures *= shrink;
            logUnit = logIntegrand;
        }
        if (logIntegrand > logUnit - 100) {
            double share = weight * Math.exp(logIntegrand - logUnit);
            mass += share;
            first += share * place;
            second += share * place * place;
            slopes += share * row.slope;
            curvatures += share * (row.precision - row.slope * row.slope);
        }
    }

    private double variance() {
        return (second - first * first / mass) / mass;
    }

    private void write() {
        double mean = first / mass;
        double slope = slopes / mass;
        double curvature = curvatures / mass + slope * slope;
        double objective = logUnit + Math.log(mass) - 0.5 * row.sitePrecision * row.variance;
        // Where the cavity is most of the precision, subtracting it would cancel; Stein's identity avoids that.
        if (Math.abs(curvature) < 0.25 * cavityPrecision) {
            double precision = Math.max(curvature / (1 - curvature / cavityPrecision), 0);
            row.set(objective, slope + precision * mean, precision);
        } else {
            double precision = Math.max(1 / variance() - cavityPrecision, 0);
            row.set(objective, row.siteSlope + (cavityPrecision + precision) * mean, precision);
        }
    }
}
