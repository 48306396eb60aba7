package org.missive.models.internal.belief;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.term.Simulation;

/**
 * Wishart beliefs about a plate of precision matrices. The statistics are all the entries, then each log determinant.
 *
 * <pre>E Λ = ν R⁻¹,   E log|Λ| = Σᵢ ψ((ν − i)/2) + d log 2 − log|R|,   i = 0..d − 1</pre>
 */
public final class Precisions implements Tallied<Precisions.Wisharts> {
    private final Latent latent;
    private final boolean point;
    private final int width;
    private final int order;

    /** The beliefs, with the natural parameters that they came from. */
    public record Wisharts(double[] means, double entropy, Tally natural) implements Means {}

    public Precisions(Latent latent, boolean point) {
        this.latent = latent;
        this.point = point;
        this.width = latent.width();
        this.order = (int) Math.round(Math.sqrt(width));
    }

    @Override
    public int statistics() {
        return latent.size() + latent.size() / width;
    }

    /** The statistic that is the log determinant of the matrix that holds an entry. */
    public int logDeterminant(int entry) {
        return latent.size() + entry / width;
    }

    @Override
    public Wisharts start(Start start) {
        Tally natural = emptyInbox();
        for (int first = 0; first < latent.size(); first += width) {
            int from = first;
            double[] given = Op.inverse(IntStream.range(0, width)
                    .mapToDouble(k -> start.value(latent, from + k))
                    .toArray());
            double[] covariance = Double.isNaN(given[0]) ? Matrices.identity(order) : given;
            System.arraycopy(Vectors.scaled(-0.5 * (order + 3), covariance), 0, natural.coefficients(), first, width);
            natural.coefficients()[logDeterminant(first)] = 1;
        }
        return of(natural);
    }

    @Override
    public Wisharts beyond(Wisharts earlier, Wisharts later, double length) {
        return step(later.natural(), earlier, length);
    }

    @Override
    public Wisharts step(Tally inbox, Wisharts earlier, double length) {
        return of(inbox.from(earlier.natural(), length));
    }

    public double degrees(Tally natural, int entry) {
        return 2 * natural.coefficients()[logDeterminant(entry)] + order + 1;
    }

    private Cholesky rate(Tally natural, int first) {
        double[] half = Arrays.copyOfRange(natural.coefficients(), first, first + width);
        return Cholesky.inPlace(Vectors.along(Vectors.scaled(-1, half), -1, Matrices.transpose(half)));
    }

    private Wisharts of(Tally natural) {
        double[] means = new double[statistics()];
        double entropy = 0;
        for (int first = 0; first < latent.size(); first += width) {
            Cholesky rate = rate(natural, first);
            double degrees = degrees(natural, first);
            double scale = point ? degrees - order - 1 : degrees;
            if (!(degrees > order - 1 && scale > 0)) {
                throw new NotPositiveDefiniteException();
            }
            System.arraycopy(Vectors.scaled(scale, rate.inverse()), 0, means, first, width);
            double shift = order * Math.log(point ? scale : 2) - rate.logDeterminant();
            double logDeterminant = shift;
            double logNormalizer = 0.5 * degrees * shift + 0.25 * order * (order - 1) * Math.log(Math.PI);
            for (int i = 0; i < order && !point; i++) {
                logDeterminant += Digamma.value(0.5 * (degrees - i));
                logNormalizer += LogGamma.value(0.5 * (degrees - i));
            }
            means[logDeterminant(first)] = logDeterminant;
            entropy += point ? 0 : logNormalizer - 0.5 * (degrees - order - 1) * logDeterminant + 0.5 * degrees * order;
        }
        return new Wisharts(means, entropy, natural);
    }

    /** An entry's variance: (E Λᵢⱼ² + E Λᵢᵢ E Λⱼⱼ)/ν. */
    public double variance(Wisharts belief, int entry) {
        double[] means = belief.means();
        int first = entry - entry % width;
        double diagonal =
                means[first + entry % width / order * (order + 1)] * means[first + entry % order * (order + 1)];
        return point ? 0 : (means[entry] * means[entry] + diagonal) / degrees(belief.natural(), entry);
    }

    /** Draws every matrix. */
    public double[] draw(Wisharts belief, Randomness random) {
        double[] drawn = Arrays.copyOf(belief.means(), latent.size());
        for (int first = 0; first < drawn.length && !point; first += width) {
            System.arraycopy(
                    Simulation.wishart(rate(belief.natural(), first), degrees(belief.natural(), first), random),
                    0,
                    drawn,
                    first,
                    width);
        }
        return drawn;
    }
}
