package org.missive.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Missive;
import org.missive.regression.Prediction;
import org.missive.regression.internal.formula.Formula;

/**
 * The support vector classifier of Ormerod, Wand and Koch (2007), "Penalised spline support vector classifiers:
 * computational issues": its growth with the rows of their "skin of the orange", whose least possible error is 2.9%.
 * Given a file and a formula instead, it gives the error of ten-fold cross-validation round the whole fit.
 */
public final class Classifier {
    private static final FitOptions HINGE = FitOptions.of(Family.HINGE);
    private static final int FOLDS = 10;

    private Classifier() {}

    public static void main(String[] arguments) {
        if (arguments.length == 2) {
            validate(Frame.of(Table.read(Path.of(arguments[0]))), arguments[1]);
            return;
        }
        Frame fresh = orange(20_000, 0);
        TextTable table = new TextTable("rows", "seconds", "steps", "error %");
        for (int rows : new int[] {1000, 10_000, 100_000, 300_000, 1_000_000}) {
            Frame data = orange(rows, 1);
            long start = System.nanoTime();
            Fit fit = Missive.fit(data, "y ~ s(a) + s(b) + s(c) + s(d)", HINGE);
            table.add(
                    Integer.toString(rows),
                    TextTable.fixed((System.nanoTime() - start) / 1e9, 2),
                    Integer.toString(fit.outcome().sweeps()),
                    TextTable.fixed(100.0 * errors(fit, fresh) / fresh.rows(), 1));
        }
        System.out.print(table);
    }

    private static void validate(Frame data, String formula) {
        Set<String> columns = Formula.parse(formula).right().columns();
        columns.addAll(Formula.parse(formula).response().columns());
        int[] usable = Objects.requireNonNullElseGet(
                data.completeRows(columns),
                () -> IntStream.range(0, data.rows()).toArray());
        long errors = 0;
        for (int fold = 0; fold < FOLDS; fold++) {
            int held = fold;
            Function<Boolean, Frame> rows = inside -> data.select(
                    columns,
                    IntStream.range(0, usable.length)
                            .filter(k -> inside == (k % FOLDS == held))
                            .map(k -> usable[k])
                            .toArray(),
                    Workers.SERIAL);
            errors += errors(Missive.fit(rows.apply(false), formula, HINGE), rows.apply(true));
        }
        System.out.println(
                TextTable.fixed(100.0 * errors / usable.length, 1) + "% of " + usable.length + " rows misclassified");
    }

    private static long errors(Fit fit, Frame rows) {
        Column.Labels truth =
                rows.column(fit.responses().get(0), "the response").labels();
        List<Prediction> found = fit.predict(rows);
        return IntStream.range(0, rows.rows())
                .filter(row -> !found.get(row)
                        .predictedClass()
                        .orElseThrow()
                        .equals(truth.levels().get(truth.codes()[row])))
                .count();
    }

    private static Frame orange(int rows, long seed) {
        Randomness random = new Randomness(seed);
        double[][] columns = new double[5][rows];
        for (int row = 0; row < rows; row++) {
            double[] point = random.normals(4);
            while (row % 2 == 1 && Math.abs(Vectors.dot(point, point) - 12.5) > 3.5) {
                point = random.normals(4);
            }
            for (int k = 0; k < 4; k++) {
                columns[k][row] = point[k];
            }
            columns[4][row] = row % 2;
        }
        return Frame.of(Table.builder()
                .add("a", columns[0])
                .add("b", columns[1])
                .add("c", columns[2])
                .add("d", columns[3])
                .add("y", columns[4])
                .build());
    }
}
