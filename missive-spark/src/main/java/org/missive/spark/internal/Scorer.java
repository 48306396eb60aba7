package org.missive.spark.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.Fit;
import org.missive.regression.Prediction;
import org.missive.regression.internal.file.ModelFile;
import org.missive.regression.internal.posterior.FitAccess;
import org.missive.regression.internal.posterior.Predictions;

/** Adds a prediction's mean, standard deviation and interval to each row of a partition. */
public record Scorer(Broadcast<Carried> model, Cells cells, Target target) implements MapPartitionsFunction<Row, Row> {
    private static final int BATCH_ROWS = 4096;

    /** A fit as the bytes of its model file, which each machine opens once. */
    public static final class Carried implements Serializable {
        private static final long serialVersionUID = 1L;

        private final byte[] bytes;
        private transient @Nullable Fit fit;

        public Carried(Fit fit) {
            this.bytes = ModelFile.bytes(FitAccess.open(fit));
            this.fit = fit;
        }

        public synchronized Fit fit() {
            if (fit == null) {
                fit = Store.parse("the model", bytes);
            }
            return fit;
        }
    }

    /** What is predicted. */
    public record Target(boolean link, boolean population, boolean observation, double level) implements Serializable {
        public org.missive.regression.internal.posterior.Target checked() {
            return new org.missive.regression.internal.posterior.Target(link, population, observation, level, null);
        }
    }

    @Override
    public Iterator<Row> call(Iterator<Row> rows) {
        return Batches.map(rows, BATCH_ROWS, this::score);
    }

    private List<Row> score(List<Row> rows) {
        Frame frame = cells.columns().frame(rows.stream().map(cells::read).toList());
        List<Prediction> predictions =
                Predictions.of(FitAccess.open(model.value().fit()), frame, target.checked(), Workers.SERIAL);
        List<Row> scored = new ArrayList<>();
        for (Row row : rows) {
            Prediction one = predictions.get(scored.size());
            double[] figures = {one.mean(), one.sd(), one.lower(), one.upper()};
            Object[] values = new Object[row.size() + figures.length];
            Arrays.setAll(
                    values,
                    c -> c < row.size()
                            ? row.get(c)
                            : Double.isNaN(one.mean()) ? null : (Object) figures[c - row.size()]);
            scored.add(RowFactory.create(values));
        }
        return scored;
    }
}
