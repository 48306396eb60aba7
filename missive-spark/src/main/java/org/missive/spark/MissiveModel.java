package org.missive.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Source;
import org.missive.regression.Fit;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.model.Scope;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.spark.internal.RowCells;
import org.missive.spark.internal.Scorer;
import org.missive.spark.internal.Store;

/**
 * A {@link Fit} as a stage of a pipeline. It adds the posterior mean of each row as {@code prediction}, with
 * {@code prediction_sd}, {@code prediction_lower} and {@code prediction_upper}; all are null if the row lacks a value.
 * Its saved folder holds the ordinary model file, {@code model.json}.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc does allow @serial on a class
public final class MissiveModel extends org.apache.spark.ml.Model<MissiveModel> implements MLWritable {
    private static final long serialVersionUID = 1L;
    private static final String FILE = "model.json";

    private final String uid;
    private final Scorer.Carried carried;
    private final Param<String> predictionCol;
    private final DoubleParam level;
    private final BooleanParam linkScale;
    private final BooleanParam population;
    private final BooleanParam observation;

    MissiveModel(String uid, Fit fit) {
        this(uid, new Scorer.Carried(fit));
    }

    private MissiveModel(String uid, Scorer.Carried carried) {
        this.uid = uid;
        this.carried = carried;
        predictionCol = new Param<>(this, "predictionCol", "the column of predictions");
        level = new DoubleParam(this, "level", "the probability that the interval holds");
        linkScale = new BooleanParam(this, "linkScale", "whether to predict the linear predictor");
        population = new BooleanParam(this, "population", "whether to leave the group effects out");
        observation = new BooleanParam(this, "observation", "whether to describe a new observation, noise included");
        setDefault(predictionCol, "prediction");
        setDefault(level, 0.95);
        List.of(linkScale, population, observation).forEach(flag -> setDefault(flag, false));
    }

    /** Makes a stage of a fit, wherever it was made. It predicts the first response. */
    public static MissiveModel of(Fit fit) {
        return new MissiveModel(Identifiable.randomUID("missive"), fit);
    }

    /** Returns Spark's reader of saved models. */
    public static MLReader<MissiveModel> read() {
        return new MLReader<>() {
            @Override
            public MissiveModel load(String path) {
                DefaultParamsReader.Metadata metadata =
                        DefaultParamsReader.loadMetadata(path, sparkSession(), MissiveModel.class.getName());
                try {
                    MissiveModel model = new MissiveModel(metadata.uid(), new Store(sparkSession(), path).read(FILE));
                    metadata.getAndSetParams(model, scala.Option.empty());
                    return model;
                } catch (IOException e) {
                    throw Source.unreadable(path + "/" + FILE, e);
                }
            }
        };
    }

    /** Opens a saved model. */
    public static MissiveModel load(String path) {
        return read().load(path);
    }

    @Override
    public MLWriter write() {
        return new DefaultParamsWriter(this) {
            @Override
            public void saveImpl(String path) {
                super.saveImpl(path);
                try {
                    new Store(sparkSession(), path).create(FILE, fit());
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
    }

    /** Returns the fit, with its summary, parameters, curves and warnings. */
    public Fit fit() {
        return carried.fit();
    }

    @Override
    public String uid() {
        return uid;
    }

    /** Returns the parameter for the name of the column of predictions. */
    public Param<String> predictionCol() {
        return predictionCol;
    }

    /** Sets the name of the column of predictions. */
    public MissiveModel setPredictionCol(String value) {
        set(predictionCol, value);
        return this;
    }

    /** Returns the parameter for the probability that the interval holds. */
    public DoubleParam level() {
        return level;
    }

    /** Sets the probability that the interval holds; the default is 0.95. */
    public MissiveModel setLevel(double value) {
        set(level, value);
        return this;
    }

    /** Returns the parameter for whether to predict the linear predictor. */
    public BooleanParam linkScale() {
        return linkScale;
    }

    /** Sets whether to predict the linear predictor. */
    public MissiveModel setLinkScale(boolean value) {
        set(linkScale, value);
        return this;
    }

    /** Returns the parameter for whether to leave the group effects out. */
    public BooleanParam population() {
        return population;
    }

    /** Sets whether to leave the group effects out. */
    public MissiveModel setPopulation(boolean value) {
        set(population, value);
        return this;
    }

    /** Returns the parameter for whether to describe a new observation rather than its mean. */
    public BooleanParam observation() {
        return observation;
    }

    /** Sets whether to describe a new observation rather than its mean. */
    public MissiveModel setObservation(boolean value) {
        set(observation, value);
        return this;
    }

    @Override
    public Dataset<Row> transform(Dataset<?> data) {
        StructType schema = transformSchema(data.schema());
        Broadcast<Scorer.Carried> shared = JavaSparkContext.fromSparkContext(
                        data.sparkSession().sparkContext())
                .broadcast(carried);
        return data.toDF().mapPartitions(new Scorer(shared, cells(data.schema()), target()), Encoders.row(schema));
    }

    @Override
    public StructType transformSchema(StructType schema) {
        target().checked();
        cells(schema);
        return withPredictions(schema, getOrDefault(predictionCol));
    }

    @Override
    public MissiveModel copy(ParamMap extra) {
        return copyValues(new MissiveModel(uid, carried), extra).setParent(parent());
    }

    private Scorer.Request target() {
        return new Scorer.Request(
                (Boolean) getOrDefault(linkScale),
                (Boolean) getOrDefault(population) ? Scope.POPULATION : Scope.GROUPS,
                (Boolean) getOrDefault(observation),
                (Double) getOrDefault(level));
    }

    /** A new observation takes its number of trials from the response's columns, where they are given. */
    private RowCells cells(StructType schema) {
        Response response = FittedModel.of(fit()).view().model().responses().get(0);
        Set<String> names = new LinkedHashSet<>();
        response.predictors().forEach(predictor -> names.addAll(predictor.columns(target().scope())));
        if (target().observation()) {
            response.columns().columns().stream()
                    .filter(List.of(schema.fieldNames())::contains)
                    .forEach(names::add);
        }
        return RowCells.of(schema, names);
    }

    static StructType withPredictions(StructType schema, String name) {
        StructType wider = schema;
        for (String added : List.of(name, name + "_sd", name + "_lower", name + "_upper")) {
            if (List.of(schema.fieldNames()).contains(added)) {
                throw new BadInputException(
                        "predictionCol", "there is a column " + Words.quoted(added) + " already; choose another name");
            }
            wider = wider.add(added, DataTypes.DoubleType);
        }
        return wider;
    }

    /** Another fit with the settings of this stage. */
    MissiveModel with(Fit fit) {
        return copyValues(new MissiveModel(uid, fit), ParamMap.empty());
    }
}
