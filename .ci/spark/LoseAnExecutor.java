import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.missive.data.Table;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Missive;
import org.missive.spark.MissiveModel;
import org.missive.spark.MissiveRegression;

/**
 * Fits a logistic mixed model on two executor processes, kills one between passes, and compares the fit with an
 * undisturbed one and with that of one machine. With the argument "traffic" it prints the bytes that fits send instead.
 */
public final class LoseAnExecutor extends SparkListener {
    /** By this pass the executors hold sites that have been refreshed several times. */
    private static final int FATAL_PASS = 25;

    private final AtomicInteger passesToLive = new AtomicInteger(-1);
    private final AtomicInteger lost = new AtomicInteger();
    private final Set<String> executors = ConcurrentHashMap.newKeySet();
    private final List<Job> jobs = new CopyOnWriteArrayList<>();
    private final Map<Integer, Job> jobOfStage = new ConcurrentHashMap<>();
    private final AtomicLong broadcast = new AtomicLong();

    /** A job, with the bytes that were broadcast for it and the largest result of one of its tasks. */
    private record Job(String kind, AtomicLong out, AtomicLong back) {}

    @Override
    public void onJobStart(SparkListenerJobStart start) {
        String stack = start.stageInfos().map(stage -> stage.details()).mkString();
        boolean pass = stack.contains("Shards.answerWaiting") || stack.contains("Remote.ask");
        String kind = pass ? "passes" : stack.contains("ShardedRows.pieces") ? "saving" : "layout";
        Job job = new Job(kind, new AtomicLong(), new AtomicLong());
        jobs.add(job);
        start.stageInfos().foreach(stage -> jobOfStage.put(stage.stageId(), job));
        if (pass && passesToLive.decrementAndGet() == 0) {
            // The executors are this process's only children.
            ProcessHandle.current().children().findFirst().orElseThrow().destroyForcibly();
        }
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd task) {
        if (task.taskInfo().successful()) {
            executors.add(task.taskInfo().executorId());
            Job job = jobOfStage.get(task.stageId());
            job.out().addAndGet(broadcast.getAndSet(0));
            job.back().accumulateAndGet(task.taskMetrics().resultSize(), Math::max);
        }
    }

    @Override
    public void onBlockUpdated(SparkListenerBlockUpdated update) {
        if (update.blockUpdatedInfo().blockId().isBroadcast() && update.blockUpdatedInfo().storageLevel().isValid()) {
            broadcast.addAndGet(update.blockUpdatedInfo().memSize());
        }
    }

    @Override
    public void onExecutorRemoved(SparkListenerExecutorRemoved removal) {
        lost.incrementAndGet();
    }

    public static void main(String[] arguments) throws Exception {
        SparkSession spark = SparkSession.builder().getOrCreate();
        LoseAnExecutor watch = new LoseAnExecutor();
        spark.sparkContext().addSparkListener(watch);
        try {
            if (List.of(arguments).contains("traffic")) {
                watch.traffic(spark);
            } else {
                watch.survive(spark);
            }
        } finally {
            spark.stop();
        }
    }

    private static Dataset<Row> simulate(SparkSession spark, int rows, int groups) {
        return spark.range(0, rows, 1, 4)
                .selectExpr("rand(100) a", "rand(200) b", "rand(300) c", "rand(400) d", "id % " + groups + " g")
                .selectExpr("*", "sin(6 * a) + cos(4 * b) + c * c - d + 0.3 * sin(g) mean")
                .selectExpr("*", "mean + randn(500) y", "double(rand(600) < 1 / (1 + exp(-mean))) hit");
    }

    private void survive(SparkSession spark) throws Exception {
        String formula = "hit ~ s(a) + d + (1 | g)";
        Dataset<Row> data = simulate(spark, 20_000, 200);
        MissiveRegression estimator = new MissiveRegression().setFormula(formula).setFamily("binomial");
        Fit calm = estimator.fit(data).fit();
        spark.sparkContext().listenerBus().waitUntilEmpty();
        require(executors.size() == 2 && lost.get() == 0, "two executors should have worked, not " + executors);

        passesToLive.set(FATAL_PASS);
        MissiveModel shaken = estimator.fit(data);
        spark.sparkContext().listenerBus().waitUntilEmpty();
        require(passesToLive.get() < 0, "the fit ended before its executor was killed");
        require(lost.get() == 1, "one executor should have been lost, not " + lost);
        require(shaken.fit().toJson().equals(calm.toJson()), "the loss changed the fit");

        List<Row> rows = shaken.transform(data).collectAsList();
        Table.Builder table = Table.builder();
        for (String name : List.of("hit", "a", "d", "g")) {
            table.add(name, rows.stream().mapToDouble(row -> row.<Number>getAs(name).doubleValue()).toArray());
        }
        Fit here = Missive.fit(table.build(), formula, FitOptions.of(Family.BINOMIAL));
        double gap = rows.stream()
                .limit(500)
                .mapToDouble(row -> Math.abs(row.<Double>getAs("prediction")
                                - here.predict(Map.of("a", row.get(0), "d", row.get(3), "g", row.get(4))).mean())
                        / row.<Double>getAs("prediction_sd"))
                .max()
                .orElseThrow();
        System.out.printf("one executor lost, the fit unchanged; %.2g deviations from one machine's%n", gap);
        require(gap < 0.01, "that is too far");
    }

    private void traffic(SparkSession spark) throws Exception {
        for (int rows : new int[] {100_000, 1_000_000}) {
            traffic(spark, "y ~ s(a) + s(b) + s(c) + s(d)", rows);
            traffic(spark, "hit ~ s(a) + s(b) + s(c) + s(d)", rows);
            traffic(spark, "y ~ s(a) + (1 | g)", rows);
            traffic(spark, "hit ~ s(a) + (1 | g)", rows);
        }
    }

    private void traffic(SparkSession spark, String formula, int rows) throws Exception {
        jobs.clear();
        new MissiveRegression()
                .setFormula(formula)
                .setFamily(formula.startsWith("y") ? "gaussian" : "binomial")
                .fit(simulate(spark, rows, rows / 10));
        spark.sparkContext().listenerBus().waitUntilEmpty();
        System.out.printf("%s, %d rows%n", formula, rows);
        for (String kind : List.of("layout", "passes", "saving")) {
            List<Job> own = jobs.stream().filter(job -> job.kind().equals(kind)).toList();
            long[] out = own.stream().mapToLong(job -> job.out().get()).sorted().toArray();
            long[] back = own.stream().mapToLong(job -> job.back().get()).sorted().toArray();
            if (!own.isEmpty()) {
                System.out.printf(
                        "  %s: %d jobs; the median sends %d bytes to an executor and %d from a partition; all send %d from one%n",
                        kind, own.size(), out[out.length / 2], back[back.length / 2], LongStream.of(back).sum());
            }
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
