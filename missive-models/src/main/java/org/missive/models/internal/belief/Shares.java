package org.missive.models.internal.belief;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.math.Randomness;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.term.Simulation;

/** Dirichlet beliefs about a plate of probability vectors. The statistics are the shares' logarithms. */
public final class Shares implements Tallied<Shares.Dirichlets> {
    private static final double TINY = 1e-300; // a share that still has a finite logarithm

    private final Latent latent;
    private final boolean point;

    /** Each vector's concentrations or, for a point estimate, its shares. */
    public record Dirichlets(double[] concentrations, double[] means, double entropy, Tally natural) implements Means {}

    public Shares(Latent latent, boolean point) {
        this.latent = latent;
        this.point = point;
    }

    @Override
    public int statistics() {
        return latent.size();
    }

    @Override
    public Dirichlets start(Start start) {
        double[] coefficients = new double[latent.size()];
        Arrays.setAll(coefficients, entry -> start.value(latent, entry) >= 0 ? 100 * start.value(latent, entry) : 1);
        return of(new Tally(coefficients));
    }

    @Override
    public Dirichlets beyond(Dirichlets earlier, Dirichlets later, double length) {
        return step(later.natural(), earlier, length);
    }

    @Override
    public Dirichlets step(Tally inbox, Dirichlets earlier, double length) {
        return of(inbox.from(earlier.natural(), length));
    }

    private Dirichlets of(Tally natural) {
        int width = latent.width();
        double[] concentrations = Arrays.stream(natural.coefficients())
                .map(power -> point ? Math.max(power, TINY) : power + 1)
                .toArray();
        double[] means = new double[concentrations.length];
        double entropy = 0;
        for (int first = 0; first < means.length; first += width) {
            double total = Op.SUM.of(concentrations, first, width);
            double whole = point ? 0 : Digamma.value(total);
            entropy -= point ? 0 : LogGamma.value(total);
            for (int k = first; k < first + width; k++) {
                if (!(concentrations[k] > 0)) {
                    throw new NotPositiveDefiniteException();
                }
                if (point) {
                    concentrations[k] /= total;
                    means[k] = Math.log(concentrations[k]);
                } else {
                    means[k] = Digamma.value(concentrations[k]) - whole;
                    entropy += LogGamma.value(concentrations[k]) - natural.coefficients()[k] * means[k];
                }
            }
        }
        return new Dirichlets(concentrations, means, entropy, natural);
    }

    public Marginal marginal(Dirichlets belief, int entry) {
        double own = belief.concentrations()[entry];
        double rest = Op.SUM.of(belief.concentrations(), entry - entry % latent.width(), latent.width()) - own;
        return point || rest <= 0 ? Spreads.point(own / (own + rest)) : Spreads.beta(own, rest);
    }

    /** Draws every vector. */
    public double[] draw(Dirichlets belief, Randomness random) {
        double[] drawn = belief.concentrations().clone();
        for (int first = 0; first < drawn.length && !point; first += latent.width()) {
            double[] shares = Simulation.dirichlet(Arrays.copyOfRange(drawn, first, first + latent.width()), random);
            System.arraycopy(shares, 0, drawn, first, shares.length);
        }
        return drawn;
    }
}
