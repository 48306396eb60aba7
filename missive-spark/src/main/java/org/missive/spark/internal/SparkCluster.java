package org.missive.spark.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Workers;
import org.missive.regression.internal.cluster.Cluster;
import org.missive.regression.internal.cluster.RowBlock;
import scala.Tuple2;

/**
 * A DataFrame's usable rows, cached on the executors. They never change and no job leaves anything behind, so Spark
 * makes good a lost executor by reading its partitions again.
 */
public final class SparkCluster implements Cluster, AutoCloseable {
    private static final int BLOCK_ROWS = 1 << 16;

    /** The most answers that the driver, or any one task, adds up. */
    private static final int FAN_IN = 32;

    /** With fewer groups for each partition, a shuffle would leave them uneven and save little. */
    private static final int GROUPS_PER_PARTITION = 16;

    private final JavaSparkContext context;
    private final List<Broadcast<?>> broadcasts = new ArrayList<>();
    private final List<JavaRDD<?>> cached = new ArrayList<>();
    private final RowBlock.Columns columns;
    private final JavaRDD<long[]> counts;
    private JavaRDD<RowBlock> blocks;
    private long rows;
    private long dropped;

    /** The usable rows among some that were read. */
    private record Read(RowBlock block, int rows) implements Serializable {}

    private SparkCluster(Dataset<Row> data, Cells cells, @Nullable String weights) {
        context = JavaSparkContext.fromSparkContext(data.sparkSession().sparkContext());
        JavaRDD<Parcel<Read>> read = data.javaRDD()
                .map(cells::read)
                .mapPartitions(all -> Batches.map(
                        all,
                        BLOCK_ROWS,
                        some -> List.of(
                                new Parcel<>(new Read(RowBlock.usable(cells.columns(), some, weights), some.size())))))
                .persist(StorageLevel.MEMORY_AND_DISK());
        cached.add(read);
        columns = cells.columns();
        blocks = read.map(one -> one.open().block()).filter(block -> block.rows() > 0);
        counts = read.map(Parcel::open).map(one -> new long[] {one.block().rows(), one.rows()});
    }

    /** Reads the named columns once, works with them, and frees the executors' memory. */
    public static <T> T using(
            Dataset<?> data, Collection<String> names, @Nullable String weights, Function<Cluster, T> work) {
        Cells.of(data.schema(), names);
        Dataset<Row> narrow =
                data.select(names.stream().map(SparkCluster::column).toArray(org.apache.spark.sql.Column[]::new));
        try (SparkCluster cluster = new SparkCluster(narrow, Cells.of(narrow.schema(), names), weights)) {
            long[] total =
                    cluster.counts.fold(new long[2], (one, other) -> new long[] {one[0] + other[0], one[1] + other[1]});
            cluster.rows = total[0];
            cluster.dropped = total[1] - total[0];
            return work.apply(cluster);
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
        }
    }

    private static org.apache.spark.sql.Column column(String name) {
        return functions.col("`" + name.replace("`", "``") + "`");
    }

    @Override
    public long rows() {
        return rows;
    }

    @Override
    public long dropped() {
        return dropped;
    }

    /** Answers are added in the order of their partitions, whichever task ends first, so that rounding repeats. */
    @Override
    public <R extends Serializable> R gather(Job<R> job) {
        JavaPairRDD<Integer, Parcel<R>> answers = JavaPairRDD.fromJavaRDD(blocks.mapPartitionsWithIndex(
                (index, own) -> merged(job, Batches.map(own, 1, one -> List.of(job.of(one.get(0))))).stream()
                        .map(answer -> new Tuple2<>(index, new Parcel<>(answer)))
                        .iterator(),
                false));
        for (int count = blocks.getNumPartitions(); count > FAN_IN; ) {
            count = (count + FAN_IN - 1) / FAN_IN;
            answers = answers.groupBy(answer -> answer._1() / FAN_IN, count)
                    .mapValues(some -> new Parcel<>(inOrder(job, some)));
        }
        return inOrder(job, answers.collect());
    }

    private static <R extends Serializable> R inOrder(Job<R> job, Iterable<Tuple2<Integer, Parcel<R>>> answers) {
        Map<Integer, R> sorted = new TreeMap<>();
        answers.forEach(answer -> sorted.put(answer._1(), answer._2().open()));
        return merged(job, sorted.values().iterator()).orElseThrow();
    }

    private static <R extends Serializable> Optional<R> merged(Job<R> job, Iterator<R> answers) {
        R sum = null;
        while (answers.hasNext()) {
            sum = sum == null ? answers.next() : job.merge(sum, answers.next());
        }
        return Optional.ofNullable(sum);
    }

    @Override
    public <T extends Serializable> Shared<T> share(T value) {
        Broadcast<Parcel<T>> broadcast = context.broadcast(new Parcel<>(value));
        broadcasts.add(broadcast);
        return () -> broadcast.value().open();
    }

    @Override
    public void colocate(Set<String> keys, int groups) {
        int partitions = blocks.getNumPartitions();
        if (partitions == 1 || groups < GROUPS_PER_PARTITION * partitions) {
            return;
        }
        RowBlock.Columns all = columns;
        JavaRDD<Parcel<RowBlock>> shuffled = blocks.flatMapToPair(block -> {
                    long[] hashes = block.hashes(keys::contains);
                    return IntStream.range(0, hashes.length)
                            .mapToObj(row -> new Tuple2<>(Math.floorMod(hashes[row], partitions), block.row(row)))
                            .iterator();
                })
                .partitionBy(new HashPartitioner(partitions))
                .values()
                .mapPartitions(own ->
                        Batches.map(own, BLOCK_ROWS, some -> List.of(new Parcel<>(new RowBlock(all, some)))))
                .persist(StorageLevel.MEMORY_AND_DISK());
        cached.add(shuffled);
        blocks = shuffled.map(Parcel::open);
    }

    @Override
    public void close() {
        if (!context.sc().isStopped()) {
            cached.forEach(one -> one.unpersist(false));
            broadcasts.forEach(one -> one.unpersist(false));
        }
    }
}
