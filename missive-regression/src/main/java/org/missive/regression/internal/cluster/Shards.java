package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * Puts questions to the shards of a cluster whose blocks hold whole groups. Questions that threads ask at about the same
 * time go in one job, so that the points of an integration share their passes; each is answered by itself.
 */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
final class Shards {
    private static final int MOST_AT_ONCE = 32; // questions in a job: enough to hide its latency

    /** The most numbers that the questions of one job should send back or keep. */
    private static final double MOST_NUMBERS = 2e6;

    /** Stands for a precision that is not positive. A task that threw would be tried again, and then fail the fit. */
    private static final double[] IMPROPER = {};

    private final Cluster<RowBlock> cluster;
    private final Cluster.Shared<ShardCache> cache;
    private final int atOnce;
    private final AtomicInteger sites = new AtomicInteger();
    private final Queue<Request> waiting = new ConcurrentLinkedQueue<>();
    private final ReentrantLock running = new ReentrantLock(true);

    private static final class Request {
        private final Cluster.Job<Shard, double[]> question;
        private double @Nullable [] answer;

        Request(Cluster.Job<Shard, double[]> question) {
            this.question = question;
        }
    }

    /** The shards that one machine has made of its blocks. If memory runs short they go, and are made again. */
    private record ShardCache(
            SerializedValue<RegressionModel> root,
            Rule rule,
            int room,
            SerializedValue<Map<Integer, SoftReference<Shard>>> made)
            implements Serializable {
        <R> R visit(RowBlock block, Cluster.Job<Shard, R> job) {
            SoftReference<Shard> known = made.open().get(block.number());
            Shard shard = known == null ? null : known.get();
            if (shard == null) {
                shard = new Shard(root.open(), block.frame(), rule, room);
                made.open().put(block.number(), new SoftReference<>(shard));
            }
            synchronized (shard) {
                return job.of(shard);
            }
        }
    }

    /** Takes so many rows, for a model with none of its eliminated groups. */
    Shards(Cluster<RowBlock> cluster, RegressionModel root, Rule rule, long rows) {
        this.cluster = cluster;
        double numbers = Math.pow(root.layout().transform().localSize(), 2) + (root.isConjugate() ? 0 : rows);
        atOnce = (int) Math.max(1, Math.min(MOST_NUMBERS / numbers, MOST_AT_ONCE));
        cache = cluster.share(new ShardCache(
                SerializedValue.of(root), rule, 2 + 4 * atOnce, new SerializedValue<>(ConcurrentHashMap::new)));
    }

    /** The threads with which to fill a job. They mostly wait, so they need no cores. */
    Workers askers() {
        return new Workers(atOnce);
    }

    /** Names new sites. */
    ShardSites name(ShardSites.Recipe recipe, boolean byQuadrature) {
        return new ShardSites(sites.getAndIncrement(), cluster.share(recipe), byQuadrature);
    }

    <R extends Serializable> R gather(Cluster.Job<Shard, R> job, TrainingRows.Merge<R> merge) {
        Cluster.Shared<ShardCache> shared = cache;
        return cluster.gather(block -> shared.get().visit(block, job), merge);
    }

    /**
     * The sum of the shards' answers.
     *
     * @throws NotPositiveDefiniteException if a shard could not eliminate its groups
     */
    double[] sum(Cluster.Job<Shard, double[]> question) {
        Request own = new Request(question);
        waiting.add(own);
        running.lock();
        try {
            if (own.answer == null) {
                answerWaiting(own);
            }
            double[] answer = Objects.requireNonNull(own.answer);
            if (answer.length == 0) {
                throw new NotPositiveDefiniteException();
            }
            return answer;
        } finally {
            running.unlock();
        }
    }

    private void answerWaiting(Request own) {
        Workers.checkInterrupted();
        // After a job that failed, a request is no longer among those waiting.
        Set<Request> requests = new LinkedHashSet<>(List.of(own));
        for (Request next = waiting.poll(); next != null; next = waiting.poll()) {
            requests.add(next);
        }
        List<Cluster.Job<Shard, double[]>> questions =
                requests.stream().map(request -> request.question).toList();
        double[][] answers = gather(
                shard -> questions.stream()
                        .map(question -> answer(question, shard))
                        .toArray(double[][]::new),
                Shards::add);
        int at = 0;
        for (Request request : requests) {
            request.answer = answers[at++];
        }
    }

    private static double[] answer(Cluster.Job<Shard, double[]> question, Shard shard) {
        try {
            return question.of(shard);
        } catch (NotPositiveDefiniteException tooFar) {
            return IMPROPER;
        }
    }

    private static double[][] add(double[][] one, double[][] other) {
        Arrays.setAll(
                one, k -> one[k].length == 0 || other[k].length == 0 ? IMPROPER : Vectors.along(one[k], 1, other[k]));
        return one;
    }
}
