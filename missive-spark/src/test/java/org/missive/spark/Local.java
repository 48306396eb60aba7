package org.missive.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.missive.core.Marginal;
import org.missive.data.Table;
import org.missive.regression.Fit;
import org.missive.regression.Prediction;

/** The one session that all tests share, and simulated rows for it. */
final class Local {
    static final SparkSession SPARK = SparkSession.builder()
            .master("local[2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .config("spark.sql.shuffle.partitions", 2)
            .getOrCreate();

    static final StructType SCHEMA =
            StructType.fromDDL("x double, z double, f string, g string, y double, hit boolean, n int");

    private Local() {}

    static List<Row> rows(int count, int groups, long seed) {
        Random random = new Random(seed);
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double x = random.nextDouble();
            double z = random.nextGaussian();
            int f = random.nextInt(3);
            int g = random.nextInt(groups);
            double mean = Math.sin(6 * x) + 0.4 * z + 0.3 * f + 0.4 * Math.sin(g * g) + 0.2 * Math.cos(g * g * g) * z;
            rows.add(RowFactory.create(
                    x,
                    z,
                    "f" + f,
                    "g" + g,
                    mean + 0.5 * random.nextGaussian(),
                    random.nextDouble() < 1 / (1 + Math.exp(-mean)),
                    (int) (Math.exp(mean) * random.nextExponential())));
        }
        return rows;
    }

    static Dataset<Row> frame(List<Row> rows, int partitions) {
        return SPARK.createDataFrame(
                JavaSparkContext.fromSparkContext(SPARK.sparkContext()).parallelize(rows, partitions), SCHEMA);
    }

    static Table table(List<Row> rows) {
        Table.Builder table = Table.builder();
        for (StructField field : SCHEMA.fields()) {
            List<Object> cells = rows.stream()
                    .map(row -> row.get(SCHEMA.fieldIndex(field.name())))
                    .toList();
            if (field.dataType() instanceof NumericType) {
                table.add(
                        field.name(),
                        cells.stream()
                                .mapToDouble(cell -> cell == null ? Double.NaN : ((Number) cell).doubleValue())
                                .toArray());
            } else {
                table.add(
                        field.name(),
                        cells.stream()
                                .map(cell -> cell instanceof Boolean truth ? (truth ? "TRUE" : "FALSE") : (String) cell)
                                .toArray(String[]::new));
            }
        }
        return table.build();
    }

    /** The widest gap between two fits' means or deviations, of parameters and of some rows, in posterior deviations. */
    static double gap(Fit one, Fit other, List<Row> rows) {
        assertThat(one.parameters().keySet()).isEqualTo(other.parameters().keySet());
        double gap = predictionGap(one, other, rows);
        for (String name : one.parameters().keySet()) {
            Marginal own = one.parameter(name);
            Marginal theirs = other.parameter(name);
            gap = Math.max(
                    gap,
                    Math.max(Math.abs(own.mean() - theirs.mean()), Math.abs(own.sd() - theirs.sd())) / theirs.sd());
        }
        return gap;
    }

    static double predictionGap(Fit one, Fit other, List<Row> rows) {
        Table table = table(rows.subList(0, 200));
        List<Prediction> own = one.predict(table);
        List<Prediction> theirs = other.predict(table);
        return IntStream.range(0, own.size())
                .mapToDouble(k -> Math.max(
                                Math.abs(own.get(k).mean() - theirs.get(k).mean()),
                                Math.abs(own.get(k).sd() - theirs.get(k).sd()))
                        / theirs.get(k).sd())
                .max()
                .orElseThrow();
    }
}
