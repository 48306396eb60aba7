package org.missive.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.regression.internal.cluster.ClusterFitter;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.stream.Snapshot;
import org.missive.regression.internal.training.UsableRows;
import org.missive.spark.internal.Frames;
import org.missive.spark.internal.Store;

/**
 * Adds each batch of a structured stream to a model: give it to {@code foreachBatch}. After each batch it writes a model
 * file that is named for the batch and the query, so one rename records both the rows and the fact that they are in. A
 * batch that Spark replays is passed over.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc does allow @serial on a class
public final class MissiveUpdates implements VoidFunction2<Dataset<Row>, Long> {
    private static final long serialVersionUID = 1L;
    private static final Pattern NAME = Pattern.compile("batch-(\\d{1,18})-([\\w-]+)\\.json");

    /** The local property under which Spark gives a query's identifier, which lasts as long as its checkpoint. */
    private static final String QUERY = "sql.streaming.queryId";

    private final MissiveModel start;
    private final String folder;
    private final double halfLife;

    private record Saved(String name, long batch, String query) {}

    private MissiveUpdates(MissiveModel start, String folder, double halfLife) {
        this.start = start;
        this.folder = folder;
        this.halfLife = halfLife;
    }

    /**
     * Goes on from the latest model in a folder or, if it has none, from a given one.
     *
     * @throws BadInputException if rows cannot be added to the model on a cluster
     */
    public static MissiveUpdates of(MissiveModel start, String folder) {
        Snapshot.of(FittedModel.of(start.fit()).fitted());
        return new MissiveUpdates(start, folder, Double.POSITIVE_INFINITY);
    }

    /** Returns updates that forget: a row's weight halves with each so many later rows. */
    public MissiveUpdates withHalfLife(double rows) {
        if (!(rows >= 1)) {
            throw new BadInputException(
                    "half-life", "it is " + Words.number(rows) + "; give a number of rows, 1 or more");
        }
        return new MissiveUpdates(start, folder, rows);
    }

    /** Returns the model after the last whole batch, with the first model's settings. Any thread may call it. */
    public MissiveModel latest(SparkSession spark) throws IOException {
        Store store = new Store(spark, folder);
        while (true) {
            List<Saved> saved = saved(store);
            try {
                return saved.isEmpty()
                        ? start
                        : start.with(store.read(saved.get(0).name()));
            } catch (FileNotFoundException overtaken) {
                if (saved(store).equals(saved)) {
                    throw overtaken;
                }
            }
        }
    }

    @Override
    public void call(Dataset<Row> rows, Long batch) throws IOException {
        Store store = new Store(rows.sparkSession(), folder);
        String query =
                Objects.requireNonNullElse(rows.sparkSession().sparkContext().getLocalProperty(QUERY), "direct");
        List<Saved> saved = saved(store);
        if (!saved.isEmpty() && !saved.get(0).query().equals(query)) {
            throw new BadInputException(
                    folder,
                    "it belongs to another query, whose batches have other numbers; restore that query's"
                            + " checkpointLocation, or go on from its latest model in a new folder");
        }
        if (!saved.isEmpty() && batch <= saved.get(0).batch()) {
            // A stateful query expects each batch to be read to its end.
            rows.javaRDD().count();
            return;
        }
        Fitted before = FittedModel.of(
                        saved.isEmpty() ? start.fit() : store.read(saved.get(0).name()))
                .fitted();
        Fitted after = Frames.using(
                rows,
                before.model().schema().names(),
                UsableRows.of(before.model()),
                table -> ClusterFitter.update(before, table, halfLife));
        store.create("batch-" + batch + "-" + query + ".json", new FittedModel(after));
        for (Saved old : saved.stream().skip(1).toList()) {
            store.delete(old.name());
        }
    }

    /** The folder's models, the latest first. */
    private static List<Saved> saved(Store store) throws IOException {
        return store.names().stream()
                .map(NAME::matcher)
                .filter(Matcher::matches)
                .map(name -> new Saved(name.group(), Long.parseLong(name.group(1)), name.group(2)))
                .sorted(Comparator.comparingLong(Saved::batch).reversed())
                .toList();
    }
}
