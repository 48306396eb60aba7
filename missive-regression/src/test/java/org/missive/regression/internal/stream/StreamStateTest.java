package org.missive.regression.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.missive.core.Marginal;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Source;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Missive;
import org.missive.regression.OnlineFit;
import org.missive.regression.StreamOptions;
import org.missive.regression.internal.file.ModelFile;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedModel;

class StreamStateTest {
    private static final int ROWS = 600;

    /** The stream starts with no rows, on the basis and the priors of the batch fit. */
    @Property(tries = 4, seed = "1")
    void gaussianRowsGiveTheBatchFitInAnyOrder(@ForAll long seed, @ForAll @IntRange(min = 20, max = 300) int every) {
        Random random = new Random(seed);
        double[] x = random.doubles(ROWS).toArray();
        int[] g = random.ints(ROWS, 0, 30).toArray();
        double[] y = IntStream.range(0, ROWS)
                .mapToDouble(i -> Math.sin(6 * x[i]) + Math.sin(g[i] * g[i]) + random.nextGaussian())
                .toArray();
        Frame rows =
                Frame.of(Table.builder().add("x", x).add("g", g).add("y", y).build());
        Fit batch = Missive.fit(rows, "y ~ s(x) + (1 | g)");

        List<Integer> order = new ArrayList<>(IntStream.range(0, ROWS).boxed().toList());
        Collections.shuffle(order, random);
        Fitted frozen = FittedModel.of(batch).fitted();
        Snapshot stream =
                new Snapshot(StreamState.empty(frozen), Snapshot.of(frozen).metadata());
        for (int from = 0; from < ROWS; from += every) {
            int[] some =
                    order.stream().skip(from).limit(every).mapToInt(row -> row).toArray();
            stream = stream.plus(
                    rows.select(rows.names(), some, Workers.SERIAL), Double.POSITIVE_INFINITY, Workers.SERIAL);
        }

        Fit streamed = new FittedModel(stream.fitted());
        assertThat(streamed.logEvidence()).isCloseTo(batch.logEvidence(), within(1e-8));
        batch.parameters().forEach((name, wanted) -> {
            assertThat(streamed.parameter(name).mean()).isCloseTo(wanted.mean(), within(1e-8 * wanted.sd()));
            assertThat(streamed.parameter(name).sd()).isCloseTo(wanted.sd(), within(1e-8 * wanted.sd()));
        });
    }

    /** So few rows leave the shape anywhere, so a quadratic at their estimate would stay in the posterior. */
    @Property(tries = 3, seed = "1")
    void aShapeThatStartsLooseEndsWhereTheBatchFitHasIt(@ForAll long seed) {
        Random random = new Random(seed);
        double[] y = DoubleStream.generate(() -> Math.floor(3 * (random.nextExponential() + random.nextExponential())))
                .limit(ROWS)
                .toArray();
        FitOptions options = FitOptions.of(Family.NEGBINOMIAL);
        OnlineFit online =
                OnlineFit.start("y ~ 1", options, StreamOptions.defaults().withWarmUp(10));
        for (int from = 0; from < ROWS; from += 10) {
            online.add(Table.builder()
                    .add("y", Arrays.copyOfRange(y, from, from + 10))
                    .build());
            if (from == ROWS / 2) {
                byte[] saved = ModelFile.bytes(FittedModel.of(online.fit()).fitted());
                online = OnlineFit.resume(
                        ModelFile.read(
                                new Source("the state", () -> new ByteArrayInputStream(saved), null), FittedModel::new),
                        StreamOptions.defaults());
            }
        }
        Fit batch = Missive.fit(Table.builder().add("y", y).build(), "y ~ 1", options);
        Marginal wanted = batch.parameter("shape");
        assertThat(online.fit().parameter("shape").mean()).isCloseTo(wanted.mean(), within(0.15 * wanted.sd()));
        assertThat(online.fit().logEvidence()).isCloseTo(batch.logEvidence(), within(1.0));
    }
}
