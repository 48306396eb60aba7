package org.missive.spark;

import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.missive.core.BadInputException;
import org.missive.core.Progress;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Link;
import org.missive.regression.Method;
import org.missive.regression.Priors;
import org.missive.regression.internal.cluster.ClusterFitter;
import org.missive.regression.internal.family.Families;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.prior.PriorChoice;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.MethodOptions;
import org.missive.regression.internal.training.ModelFormula;
import org.missive.spark.internal.Frames;
import org.missive.spark.internal.RowCells;

/**
 * Fits a formula to a DataFrame. The rows are summed on the executors, and the result does not
 * depend on how they are partitioned. {@code fit} throws {@link BadInputException} for data or options that cannot be
 * used.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc does allow @serial on a class
public final class MissiveRegression extends Estimator<MissiveModel> implements DefaultParamsWritable {
    private static final long serialVersionUID = 1L;

    private final String uid;
    private final Param<String> formula;
    private final Param<String> family;
    private final Param<String> link;
    private final Param<String> weightCol;
    private final Param<String> priors;
    private final StringArrayParam priorStatements;
    private final LongParam seed;
    private final Param<String> method;
    private final Param<String> predictionCol;

    /** Makes an estimator for a Gaussian response, which still needs a formula. */
    public MissiveRegression() {
        this(Identifiable.randomUID("missive"));
    }

    /** Makes an estimator with a given identifier, as Spark does to copy or load one. */
    public MissiveRegression(String uid) {
        this.uid = uid;
        formula = new Param<>(this, "formula", "the model, such as y ~ s(x) + (1 | g)");
        family = new Param<>(this, "family", "the response's distribution");
        link = new Param<>(this, "link", "the link; each family has a default");
        weightCol = new Param<>(this, "weightCol", "a column of inverse variances if Gaussian, or else of frequencies");
        priors = new Param<>(this, "priors", "the priors of all parameters that no statement names");
        priorStatements = new StringArrayParam(this, "priorStatements", "priors such as x ~ normal(0, 2)");
        seed = new LongParam(this, "seed", "the seed of the fit's own random choices");
        method = new Param<>(this, "method", "what happens to the variance parameters: auto or vmp");
        predictionCol = new Param<>(this, "predictionCol", "the column that the model adds");
        setDefault(family, "gaussian");
        setDefault(priors, "default");
        setDefault(priorStatements, new String[0]);
        setDefault(seed, 1L);
        setDefault(method, "auto");
        setDefault(predictionCol, "prediction");
    }

    /** Returns Spark's reader of saved estimators. */
    public static MLReader<MissiveRegression> read() {
        return new DefaultParamsReader<>();
    }

    /** Opens a saved estimator. */
    public static MissiveRegression load(String path) {
        return read().load(path);
    }

    @Override
    public String uid() {
        return uid;
    }

    /** Returns the parameter for the formula. */
    public Param<String> formula() {
        return formula;
    }

    /** Sets the formula, or several with semicolons between them. */
    public MissiveRegression setFormula(String value) {
        set(formula, value);
        return this;
    }

    /** Returns the parameter for the family. */
    public Param<String> family() {
        return family;
    }

    /** Sets the family, or one for each response with commas between them; as on the command line it is gaussian by default. */
    public MissiveRegression setFamily(String value) {
        set(family, value);
        return this;
    }

    /** Returns the parameter for the link. */
    public Param<String> link() {
        return link;
    }

    /** Sets the link. */
    public MissiveRegression setLink(String value) {
        set(link, value);
        return this;
    }

    /** Returns the parameter for the column of weights. */
    public Param<String> weightCol() {
        return weightCol;
    }

    /** Sets the column of weights. */
    public MissiveRegression setWeightCol(String value) {
        set(weightCol, value);
        return this;
    }

    /** Returns the parameter for the choice of priors. */
    public Param<String> priors() {
        return priors;
    }

    /** Sets the choice of priors; it is default or diffuse. */
    public MissiveRegression setPriors(String value) {
        set(priors, value);
        return this;
    }

    /** Returns the parameter for the priors of named parameters. */
    public StringArrayParam priorStatements() {
        return priorStatements;
    }

    /** Sets the priors of named parameters. */
    public MissiveRegression setPriorStatements(String... value) {
        set(priorStatements, value.clone());
        return this;
    }

    /** Returns the parameter for the seed. */
    public LongParam seed() {
        return seed;
    }

    /** Sets the seed; the default is 1. */
    public MissiveRegression setSeed(long value) {
        set(seed, value);
        return this;
    }

    /** Returns the parameter for the method. */
    public Param<String> method() {
        return method;
    }

    /** Sets the method: auto, the default, which integrates the variance parameters out, or vmp for mean field. */
    public MissiveRegression setMethod(String value) {
        set(method, value);
        return this;
    }

    /** Returns the parameter for the name of the model's column of predictions. */
    public Param<String> predictionCol() {
        return predictionCol;
    }

    /** Sets the name of the model's column of predictions. */
    public MissiveRegression setPredictionCol(String value) {
        set(predictionCol, value);
        return this;
    }

    @Override
    public MissiveModel fit(Dataset<?> data) {
        transformSchema(data.schema());
        FitSettings settings = settings();
        ModelFormula parsed = parsed(data.schema());
        Fitted fitted = Frames.using(
                data,
                parsed.columns(),
                parsed.usableRows(),
                table -> ClusterFitter.fit(table, equations(), likelihoods(), settings));
        fitted.account().warnings().forEach(warning -> log().warn("{}", warning));
        return new MissiveModel(uid, new FittedModel(fitted))
                .setPredictionCol(getOrDefault(predictionCol))
                .setParent(this);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        RowCells.of(schema, parsed(schema).columns());
        return MissiveModel.withPredictions(schema, getOrDefault(predictionCol));
    }

    @Override
    public MissiveRegression copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    private ModelFormula parsed(StructType schema) {
        return ClusterFitter.formula(
                RowCells.SOURCE,
                List.of(schema.fieldNames()),
                equations(),
                likelihoods(),
                settings().weights());
    }

    private List<FamilyAndLink> likelihoods() {
        return FamilyAndLink.ofEach(
                Families.allNamed(getOrDefault(family), "family"),
                isDefined(link) ? Spelling.parse(Link.class, getOrDefault(link), "link") : null);
    }

    private List<Equation> equations() {
        if (!isDefined(formula)) {
            throw new BadInputException("formula", "there is none; call setFormula");
        }
        return ClusterFitter.equations(getOrDefault(formula));
    }

    private FitSettings settings() {
        Method chosen = Spelling.parse(Method.class, getOrDefault(method), "method");
        if (chosen != Method.AUTO && chosen != Method.VMP) {
            throw new BadInputException(
                    "method " + Spelling.of(chosen),
                    "it needs all the rows on one machine; a cluster takes auto or vmp");
        }
        return new FitSettings(
                chosen,
                null,
                new MethodOptions(null, null, null),
                new PriorChoice(
                        Spelling.parse(Priors.class, getOrDefault(priors), "priors"),
                        List.of(getOrDefault(priorStatements))),
                isDefined(weightCol) ? getOrDefault(weightCol) : null,
                (Long) getOrDefault(seed),
                false,
                Workers.allCores(),
                Progress.SILENT);
    }
}
