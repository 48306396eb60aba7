package org.missive.models.internal.belief;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.Vectors;

/** Summed messages as the coefficients of a node's statistics, with any functions of scalar entries that are not among those. */
public final class Tally {
    private static final double LEAST_SHARE = 1e-12; // of a term that is worth evaluating

    private final double[] coefficients;
    private final List<Curves> curves = new ArrayList<>();
    private final List<Double> shares = new ArrayList<>();
    private double @Nullable [] scales;

    /** A function of each entry. */
    @FunctionalInterface
    public interface Curves {
        double at(int entry, double value);
    }

    public Tally(double[] coefficients) {
        this.coefficients = coefficients;
    }

    public double[] coefficients() {
        return coefficients;
    }

    public void add(Curves more) {
        curves.add(more);
        shares.add(1.0);
    }

    /** Multiplies all that is sent to each scalar entry by a number. */
    public void rescale(double[] byEntry) {
        scales = byEntry;
    }

    double curves(int entry, double value) {
        double sum = 0;
        for (int i = 0; i < curves.size(); i++) {
            sum += shares.get(i) * curves.get(i).at(entry, value);
        }
        return sum;
    }

    double scale(int entry) {
        return scales == null ? 1 : scales[entry];
    }

    /** The tally a share of the way to this from an earlier one, if there is one. */
    Tally from(@Nullable Tally earlier, double length) {
        if (earlier == null || length == 1) {
            return this;
        }
        Tally blend = new Tally(Vectors.between(earlier.coefficients, coefficients, length));
        blend.addCurves(this, length);
        blend.addCurves(earlier, 1 - length);
        double[] before = earlier.scales;
        double[] after = scales;
        if (before != null && after != null) {
            blend.scales = new double[after.length];
            Arrays.setAll(blend.scales, entry -> 1 / (length / after[entry] + (1 - length) / before[entry]));
        }
        return blend;
    }

    private void addCurves(Tally other, double share) {
        for (int i = 0; i < other.curves.size(); i++) {
            if (Math.abs(share * other.shares.get(i)) > LEAST_SHARE) {
                curves.add(other.curves.get(i));
                shares.add(share * other.shares.get(i));
            }
        }
    }
}
