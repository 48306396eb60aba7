package org.missive.regression.internal.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedSmooth;
import org.missive.regression.internal.posterior.Marginals;

/**
 * Holds a stream's first rows until a batch fit to them is a sound start. It is sound if a stream that begins halfway
 * through them ends where the batch fit does; until then, the number held doubles.
 */
final class WarmUp {
    /** Whether more rows may come. */
    enum Input {
        ENDED,
        OPEN
    }

    /** The warm-up grows no further than this many times its first size. */
    private static final int MOST_GROWTH = 64;

    /** A fit that is refused so often has a fault that more rows will not cure. */
    private static final int MOST_REFUSALS = 4;

    private static final double LARGEST_SHIFT = 0.2; // standard deviations that change no conclusion
    private static final int TRIAL_BATCHES = 10; // into which the second half of the rows is cut

    private final Function<Frame, Fitted> fitter;
    private final Workers workers;
    private final long longest;
    private final List<Arrival> held = new ArrayList<>();
    private long rows;
    private long wanted;
    private int refusals;

    /**
     * A fit to the rows held.
     *
     * @param start null if they cannot be fitted yet
     * @param objection why the warm-up should go on, or null if it need not
     */
    record Attempt(@Nullable Snapshot start, @Nullable String objection, boolean ended) {}

    WarmUp(Function<Frame, Fitted> fitter, int size, Workers workers) {
        this.fitter = fitter;
        this.workers = workers;
        this.wanted = size;
        this.longest = (long) MOST_GROWTH * size;
    }

    /** Holds more rows, and says whether there are enough to try. */
    boolean hold(Arrival arrival) {
        held.add(arrival);
        rows += arrival.rows().rows();
        return rows >= wanted;
    }

    long wanted() {
        return wanted;
    }

    /** Fits the rows held. If they are the last, a fit is made or refused for good. */
    Attempt attempt(Input input, Consumer<Arrival.Refused> setAside) {
        wanted = 2 * rows;
        Fitted fitted;
        try {
            fitted = Arrival.join(held).sifted(setAside, kept -> {
                held.clear();
                held.add(kept);
                return fitter.apply(kept.rows());
            });
        } catch (BadInputException refused) {
            if (input == Input.ENDED || ++refusals == MOST_REFUSALS) {
                throw refused;
            }
            return new Attempt(null, refused.getMessage(), /* ended= */ false);
        }
        Snapshot start = StreamInitializer.of(fitted, held.get(0).rows());
        String objection = input == Input.ENDED
                ? null
                : objection(fitted, start.metadata(), held.get(0).rows());
        return new Attempt(start, objection, objection == null || rows >= longest);
    }

    private @Nullable String objection(Fitted batch, Snapshot.StreamMetadata metadata, Frame frame) {
        if (batch.coefficients().size() < batch.model().coefficients().size()) {
            return "some coefficients cannot be told apart yet";
        }
        RegressionModel model = batch.model();
        if (model.isConjugate()) {
            return null;
        }
        Snapshot trial = new Snapshot(StreamState.empty(batch), metadata);
        for (int k = 0, from = 0; k <= TRIAL_BATCHES; k++) {
            int to = (int) ((long) frame.rows() * (TRIAL_BATCHES + k) / (2 * TRIAL_BATCHES));
            trial = trial.plus(
                    frame.select(
                            model.schema().names(), IntStream.range(from, to).toArray(), workers),
                    Double.POSITIVE_INFINITY,
                    workers);
            from = to;
        }
        double shift = largestShift(batch, trial.fitted());
        return shift < LARGEST_SHIFT
                ? null
                : "a stream begun halfway ends " + TextTable.fixed(shift, 2)
                        + " standard deviations from the batch fit";
    }

    /** The largest difference of medians among the parameters and the curves' quartiles, in the batch fit's deviations. */
    private static double largestShift(Fitted batch, Fitted stream) {
        Map<String, Marginal> found = Marginals.of(stream);
        DoubleStream.Builder shifts = DoubleStream.builder();
        Marginals.of(batch)
                .forEach((name, wanted) -> shifts.add(
                        (Objects.requireNonNull(found.get(name)).quantile(0.5) - wanted.quantile(0.5)) / wanted.sd()));
        for (FittedSmooth smooth : FittedSmooth.of(batch)) {
            for (double x : Arrays.copyOfRange(smooth.grid(5), 1, 4)) {
                Marginal wanted = batch.localMarginal(smooth.weights(x, 0));
                shifts.add((stream.localMarginal(smooth.weights(x, 0)).mean() - wanted.mean()) / wanted.sd());
            }
        }
        return shifts.build().map(Math::abs).max().orElse(0);
    }
}
