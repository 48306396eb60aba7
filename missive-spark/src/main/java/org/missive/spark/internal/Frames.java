package org.missive.spark.internal;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Workers;
import org.missive.regression.internal.cluster.ClusterTable;
import org.missive.regression.internal.cluster.RowBlock;
import org.missive.regression.internal.training.UsableRows;

/** Lends out a DataFrame's usable rows, cached on the executors. */
public final class Frames {
    private static final int BLOCK_ROWS = 1 << 16; // enough to hide a task's overhead

    /** The usable rows among some that were read. */
    private record Read(RowBlock block, int rows) implements Serializable {}

    private Frames() {}

    /** Reads the named columns once, works with them, and frees the executors' memory. */
    public static <T> T using(
            Dataset<?> data, Collection<String> names, UsableRows rule, Function<ClusterTable, T> work) {
        RowCells.of(data.schema(), names);
        Dataset<Row> narrow = data.select(names.stream().map(Frames::column).toArray(Column[]::new));
        Queue<Runnable> releases = new ConcurrentLinkedQueue<>();
        try {
            return work.apply(table(narrow, RowCells.of(narrow.schema(), names), rule, releases));
        } catch (Exception failure) {
            // Spark wraps what a task throws in a checked exception that it does not declare.
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                if (cause instanceof BadInputException bad) {
                    throw bad;
                }
                if (cause instanceof InterruptedException) {
                    Thread.currentThread().interrupt();
                    Workers.checkInterrupted();
                }
            }
            throw failure;
        } finally {
            if (!data.sparkSession().sparkContext().isStopped()) {
                releases.forEach(Runnable::run);
            }
        }
    }

    private static Column column(String name) {
        return functions.col("`" + name.replace("`", "``") + "`");
    }

    private static ClusterTable table(Dataset<Row> data, RowCells cells, UsableRows rule, Queue<Runnable> releases) {
        JavaRDD<SerializedBlock<Read>> read = data.javaRDD()
                .map(cells::read)
                .mapPartitions(all -> Batches.map(
                        all,
                        BLOCK_ROWS,
                        some -> List.of(new SerializedBlock<>(
                                new Read(RowBlock.usable(cells.columns(), some, rule), some.size())))))
                .persist(StorageLevel.MEMORY_AND_DISK());
        releases.add(() -> read.unpersist(false));
        long[] counts = read.map(SerializedBlock::open)
                .map(one -> new long[] {one.block().rows(), one.rows()})
                .fold(new long[2], (one, other) -> new long[] {one[0] + other[0], one[1] + other[1]});
        JavaRDD<SerializedBlock<RowBlock>> blocks = read.map(one -> one.open().block())
                .filter(block -> block.rows() > 0)
                .map(SerializedBlock::new);
        return new ClusterTable(
                new SparkCluster<>(blocks, releases), cells.columns(), counts[0], counts[1] - counts[0]);
    }
}
