import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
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
 * Fits a logistic GAM on two executor processes, kills one between passes, and compares the fit with an undisturbed
 * one and with that of one machine. With the argument "traffic" it prints the bytes of a pass instead.
 */
public final class LoseAnExecutor extends SparkListener {
    /** Reading, sampling and surveying take three jobs, so this one is the second pass. */
    private static final int FATAL_JOB = 5;

    private final AtomicInteger jobsToLive = new AtomicInteger(-1);
    private final AtomicInteger jobs = new AtomicInteger();
    private final AtomicInteger lost = new AtomicInteger();
    private final Set<String> executors = ConcurrentHashMap.newKeySet();
    private final AtomicLong out = new AtomicLong();
    private final AtomicLong back = new AtomicLong();

    @Override
    public void onJobStart(SparkListenerJobStart job) {
        jobs.incrementAndGet();
        back.set(0);
        if (jobsToLive.decrementAndGet() == 0) {
            // The executors are this process's only children.
            ProcessHandle.current().children().findFirst().orElseThrow().destroyForcibly();
        }
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd task) {
        if (task.taskInfo().successful()) {
            executors.add(task.taskInfo().executorId());
            back.accumulateAndGet(task.taskMetrics().resultSize(), Math::max);
        }
    }

    @Override
    public void onBlockUpdated(SparkListenerBlockUpdated update) {
        if (update.blockUpdatedInfo().blockId().isBroadcast() && update.blockUpdatedInfo().memSize() > 0) {
            out.set(update.blockUpdatedInfo().memSize());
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

    private static Dataset<Row> simulate(SparkSession spark, int rows) {
        return spark.range(0, rows, 1, 4)
                .selectExpr("rand(100) a", "rand(200) b", "rand(300) c", "rand(400) d", "id % 10000 g")
                .selectExpr("*", "sin(6 * a) + cos(4 * b) + c * c - d + 0.3 * sin(g) mean")
                .selectExpr("*", "mean + randn(500) y", "double(rand(600) < 1 / (1 + exp(-mean))) hit");
    }

    private void survive(SparkSession spark) throws Exception {
        String formula = "hit ~ s(a) + s(b) + d";
        Dataset<Row> data = simulate(spark, 20_000);
        MissiveRegression estimator = new MissiveRegression().setFormula(formula).setFamily("binomial");
        Fit calm = estimator.fit(data).fit();
        spark.sparkContext().listenerBus().waitUntilEmpty();
        require(executors.size() == 2 && lost.get() == 0, "two executors should have worked, not " + executors);

        jobsToLive.set(FATAL_JOB);
        MissiveModel shaken = estimator.fit(data);
        spark.sparkContext().listenerBus().waitUntilEmpty();
        require(jobsToLive.get() < 0, "the fit ended before its executor was killed");
        require(lost.get() == 1, "one executor should have been lost, not " + lost);
        require(shaken.fit().toJson().equals(calm.toJson()), "the loss changed the fit");

        List<Row> rows = shaken.transform(data).collectAsList();
        Table.Builder table = Table.builder();
        for (String name : List.of("hit", "a", "b", "d")) {
            table.add(name, rows.stream().mapToDouble(row -> row.<Double>getAs(name)).toArray());
        }
        Fit here = Missive.fit(table.build(), formula, FitOptions.of(Family.BINOMIAL));
        double gap = rows.stream()
                .limit(500)
                .mapToDouble(row -> Math.abs(row.<Double>getAs("prediction")
                                - here.predict(Map.of("a", row.get(0), "b", row.get(1), "d", row.get(3))).mean())
                        / row.<Double>getAs("prediction_sd"))
                .max()
                .orElseThrow();
        System.out.printf("one executor lost, the fit unchanged; %.2g deviations from one machine's%n", gap);
        require(gap < 0.05, "that is too far");
    }

    private void traffic(SparkSession spark) throws Exception {
        for (String formula : List.of("y ~ s(a) + s(b) + s(c) + s(d)", "hit ~ s(a) + s(b) + s(c) + s(d)", "y ~ s(a) + (1 | g)")) {
            for (int rows : new int[] {100_000, 1_000_000}) {
                jobs.set(0);
                new MissiveRegression()
                        .setFormula(formula)
                        .setFamily(formula.startsWith("y") ? "gaussian" : "binomial")
                        .fit(simulate(spark, rows));
                spark.sparkContext().listenerBus().waitUntilEmpty();
                System.out.printf(
                        "%s, %d rows: %s jobs; in the last, %s bytes to each executor and %s from each partition%n",
                        formula, rows, jobs, out, back);
            }
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
