import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.missive.spark.MissiveModel;
import org.missive.spark.MissiveRegression;

/** Fits a formula to CSV files and writes the model file: FitOnSpark DATA FORMULA FAMILY MODEL. */
public final class FitOnSpark {
    public static void main(String[] arguments) {
        if (arguments.length != 4) {
            throw new IllegalArgumentException("give the data, a formula, a family and a file for the model");
        }
        SparkSession spark = SparkSession.builder().appName("missive").getOrCreate();
        try {
            Dataset<Row> data = spark.read().option("header", true).option("inferSchema", true).csv(arguments[0]);
            MissiveModel model = new MissiveRegression().setFormula(arguments[1]).setFamily(arguments[2]).fit(data);
            System.out.println(model.fit().summary());
            model.transform(data).show(5);
            model.fit().save(Path.of(arguments[3]));
        } finally {
            spark.stop();
        }
    }
}
