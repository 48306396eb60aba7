package org.missive.spark.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.missive.regression.internal.cluster.Cluster;
import org.missive.regression.internal.variable.TrainingRows.Merge;
import scala.Tuple2;

/**
 * Blocks in an RDD. They never change, so Spark makes good a lost executor by computing its partitions again.
 *
 * @param releases how to free all that has been cached or broadcast; shared with the clusters that are dealt from this
 */
record SparkCluster<B extends Serializable>(JavaRDD<SerializedBlock<B>> blocks, Queue<Runnable> releases)
        implements Cluster<B> {
    /** The most answers that the driver, or any one task, adds up. */
    private static final int FAN_IN = 32;

    /** A piece of a new block, with the partition that it came from and its place there. */
    private record Piece<C extends Serializable>(int partition, int place, C value) implements Serializable {}

    @Override
    public int partitions() {
        return blocks.getNumPartitions();
    }

    /** Answers are added in the order of their partitions, whichever task ends first, so that rounding repeats. */
    @Override
    public <R extends Serializable> R gather(Job<B, R> job, Merge<R> merge) {
        JavaPairRDD<Integer, SerializedBlock<R>> answers = JavaPairRDD.fromJavaRDD(blocks.mapPartitionsWithIndex(
                (index, own) -> merged(
                                merge,
                                Batches.map(
                                        own, 1, one -> List.of(job.of(one.get(0).open()))))
                        .stream()
                        .map(answer -> new Tuple2<>(index, new SerializedBlock<>(answer)))
                        .iterator(),
                false));
        for (int count = partitions(); count > FAN_IN; ) {
            count = (count + FAN_IN - 1) / FAN_IN;
            answers = answers.groupBy(answer -> answer._1() / FAN_IN, count)
                    .mapValues(some -> new SerializedBlock<>(inOrder(merge, some)));
        }
        return inOrder(merge, answers.collect());
    }

    private static <R extends Serializable> R inOrder(
            Merge<R> merge, Iterable<Tuple2<Integer, SerializedBlock<R>>> answers) {
        Map<Integer, R> sorted = new TreeMap<>();
        answers.forEach(answer -> sorted.put(answer._1(), answer._2().open()));
        return merged(merge, sorted.values().iterator()).orElseThrow();
    }

    private static <R extends Serializable> Optional<R> merged(Merge<R> merge, Iterator<R> answers) {
        R sum = null;
        while (answers.hasNext()) {
            sum = sum == null ? answers.next() : merge.of(sum, answers.next());
        }
        return Optional.ofNullable(sum);
    }

    @Override
    public <C extends Serializable> Cluster<C> exchange(int count, Split<B, C> split, Join<C> join) {
        JavaRDD<Tuple2<Integer, SerializedBlock<Piece<C>>>> pieces = blocks.mapPartitionsWithIndex(
                (index, own) -> {
                    AtomicInteger places = new AtomicInteger();
                    return Batches.map(
                            own, 1, one -> addressed(split.of(one.get(0).open()), index, places.getAndIncrement()));
                },
                false);
        JavaRDD<SerializedBlock<C>> joined = JavaPairRDD.fromJavaRDD(pieces)
                .groupByKey(new HashPartitioner(count))
                .map(own -> new SerializedBlock<>(join.of(own._1(), inOrder(own._2()))))
                .persist(StorageLevel.MEMORY_AND_DISK());
        SparkCluster<C> dealt = new SparkCluster<>(joined, releases);
        releases.add(dealt::release);
        return dealt;
    }

    private static <C extends Serializable> List<Tuple2<Integer, SerializedBlock<Piece<C>>>> addressed(
            Map<Integer, C> pieces, int partition, int place) {
        return pieces.entrySet().stream()
                .map(piece -> new Tuple2<>(
                        piece.getKey(), new SerializedBlock<>(new Piece<>(partition, place, piece.getValue()))))
                .toList();
    }

    private static <C extends Serializable> List<C> inOrder(Iterable<SerializedBlock<Piece<C>>> arrived) {
        List<Piece<C>> pieces = new ArrayList<>();
        arrived.forEach(piece -> pieces.add(piece.open()));
        pieces.sort(Comparator.<Piece<C>>comparingInt(Piece::partition).thenComparingInt(Piece::place));
        return pieces.stream().map(Piece::value).toList();
    }

    @Override
    public <T extends Serializable> Shared<T> share(T value) {
        Broadcast<SerializedBlock<T>> broadcast =
                JavaSparkContext.fromSparkContext(blocks.context()).broadcast(new SerializedBlock<>(value));
        releases.add(() -> broadcast.unpersist(false));
        return () -> broadcast.value().open();
    }

    @Override
    public void release() {
        if (!blocks.context().isStopped()) {
            blocks.unpersist(false);
        }
    }
}
