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
import org.missive.regression.internal.model.Scope;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.posterior.Predictions;
import org.missive.regression.internal.posterior.Target;

/** Adds a prediction's mean, standard deviation and interval to each row of a partition. */
public record Scorer(Broadcast<Carried> model, RowCells cells, Request target)
        implements MapPartitionsFunction<Row, Row> {
    private static final int BATCH_ROWS = 4096;

    /** A fit as the bytes of its model file, which each machine opens once. */
    public static final class Carried implements Serializable {
        private static final long serialVersionUID = 1L;

        private final byte[] bytes;
        private transient @Nullable Fit fit;

        public Carried(Fit fit) {
            this.bytes = ModelFile.bytes(FittedModel.of(fit).fitted());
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
    public record Request(boolean link, Scope scope, boolean observation, double level) implements Serializable {
        public Target checked() {
            return new Target(link, scope, observation, level, null);
        }
    }

    @Override
    public Iterator<Row> call(Iterator<Row> rows) {
        return Batches.map(rows, BATCH_ROWS, this::score);
    }

    private List<Row> score(List<Row> rows) {
        Frame frame = cells.columns().frame(rows.stream().map(cells::read).toList());
        List<Prediction> predictions =
                Predictions.of(FittedModel.of(model.value().fit()).fitted(), frame, target.checked(), Workers.SERIAL);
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
