package org.missive.models.latent;

import static org.missive.models.general.Distribution.categorical;
import static org.missive.models.general.Distribution.dirichlet;
import static org.missive.models.general.Distribution.gamma;
import static org.missive.models.general.Distribution.gaussian;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.internal.chain.MarkovBelief;
import org.missive.core.internal.chain.MarkovNode;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.general.Category;
import org.missive.models.general.InferOptions;
import org.missive.models.general.Model;
import org.missive.models.general.Plate;
import org.missive.models.general.Posterior;
import org.missive.models.general.Real;
import org.missive.models.general.Vector;
import org.missive.models.internal.latent.LatentFile;
import org.missive.models.internal.latent.Runs;
import org.missive.models.internal.latent.Scaled;
import org.missive.models.internal.latent.StartingValues;

/** A Bayesian hidden Markov model of one sequence, whose states emit independent Gaussians or one symbol. Cells may be missing. */
public final class HiddenMarkov implements LatentModel {
    private final Training training;
    private final double[] initial;
    private final double[][] transitions;
    private final List<String> symbols;

    /** For each state: each symbol's probability, or each column's mean and then each column's sd. */
    private final double[][] emissions;

    private HiddenMarkov(
            Training training, double[] initial, double[][] transitions, List<String> symbols, double[][] emissions) {
        this.training = training;
        this.initial = initial;
        this.transitions = transitions;
        this.symbols = symbols;
        this.emissions = emissions;
    }

    /**
     * Fits a number of states. The chain is kept whole unless the options are {@link InferOptions#withFactorized factorized}.
     */
    public static HiddenMarkov fit(Samples samples, int count, InferOptions given) {
        if (count < 1 || count >= samples.rows()) {
            throw new BadInputException(
                    "the number of states", "it must be at least 1 and below the number of rows, not " + count);
        }
        Model model = new Model();
        Plate time = model.plate("time", samples.rows());
        Plate states = model.plate("state", count);
        Plate before = model.plate("before", count);
        Vector first = model.variable("initial", dirichlet(Real.of(1).along(states)));
        Vector moves = model.variable("transitions", dirichlet(Real.of(1).along(states)), before);
        Category state = model.chain(
                "state", time, categorical(first), earlier -> categorical(moves.at(before, earlier.value())));
        InferOptions options = given.withIntegration(false)
                .withTolerance(given.tolerance().orElse(Scaled.tolerance(samples.values())));
        Posterior posterior;
        double[][] emissions;
        double shift = 0;
        if (samples.symbols().isEmpty()) {
            Scaled data = Scaled.of(samples.values(), samples.names(), Scaled.Scaling.BY_COLUMN);
            Plate columns = model.plate("column", data.columns());
            Real mean = model.variable("mean", gaussian(0, GaussianMixture.VAGUE), states, columns);
            Real precision = model.variable("precision", gamma(1, GaussianMixture.RATE), states, columns);
            model.observe(
                    model.variable("y", gaussian(mean.at(state), precision.at(state)), time, columns), data.values());
            Randomness random = new Randomness(given.seed());
            posterior = Stream.generate(() -> Arrays.stream(StartingValues.clusters(data, count, random))
                            .asDoubleStream()
                            .toArray())
                    .limit(given.restarts().orElse(samples.rows() > 50_000 ? 1 : 3))
                    .map(labels -> model.infer(options.withRestarts(1).withStart("state", labels)))
                    .max(Comparator.comparingDouble(Posterior::objective))
                    .orElseThrow();
            emissions =
                    unscaled(posterior.of(mean).means(), posterior.of(precision).means(), data);
            shift = data.logJacobian();
        } else {
            Vector table = model.variable(
                    "emissions",
                    dirichlet(Real.of(1)
                            .along(model.plate("symbol", samples.symbols().size()))),
                    states);
            model.observe(model.variable("y", categorical(table.at(state)), time), samples.values());
            posterior = model.infer(options);
            emissions = Runs.split(posterior.of(table).means(), count);
        }
        return new HiddenMarkov(
                Training.of(samples, posterior, shift),
                posterior.of(first).means(),
                Runs.split(posterior.of(moves).means(), count),
                samples.symbols(),
                emissions);
    }

    private static double[][] unscaled(double[] means, double[] precisions, Scaled data) {
        int columns = data.columns();
        double[][] emissions = new double[means.length / columns][2 * columns];
        for (int at = 0; at < means.length; at++) {
            emissions[at / columns][at % columns] =
                    data.centres()[at % columns] + data.scales()[at % columns] * means[at];
            emissions[at / columns][columns + at % columns] = data.scales()[at % columns] / Math.sqrt(precisions[at]);
        }
        return emissions;
    }

    /** Returns the symbols that the states emit; none if they emit numbers. */
    public List<String> symbols() {
        return symbols;
    }

    /** Returns the probability of each move, with a row for the state that it leaves. */
    public double[][] transitions() {
        return Runs.copy(transitions);
    }

    /** Returns the log density of a new sequence. */
    public double logDensity(Samples sequence) {
        MarkovNode node = new MarkovNode(initial.length, sequence.rows());
        return node.belief(weights(node, sequence)).logNormalizer();
    }

    private MarkovNode.Inbox weights(MarkovNode node, Samples given) {
        Samples sequence = given.arranged(training.columns());
        if (symbols.isEmpty() != sequence.symbols().isEmpty()) {
            throw new BadInputException(
                    "the sequence",
                    "the model was fitted to " + (symbols.isEmpty() ? "numbers" : "symbols") + "; give it those");
        }
        MarkovNode.Inbox inbox = node.emptyInbox();
        for (int state = 0; state < initial.length; state++) {
            inbox.addInitial(state, Math.log(initial[state]));
            for (int next = 0; next < initial.length; next++) {
                inbox.addTransition(state, next, Math.log(transitions[state][next]));
            }
            for (int step = 0; step < sequence.rows(); step++) {
                inbox.addEvidence(step, state, logEmission(emissions[state], sequence, step));
            }
        }
        return inbox;
    }

    private double logEmission(double[] emission, Samples sequence, int step) {
        double[] row = training.checked(sequence.row(step));
        if (!symbols.isEmpty() && !Double.isNaN(row[0])) {
            String symbol = sequence.symbols().get((int) row[0]);
            if (!symbols.contains(symbol)) {
                throw new BadInputException(
                        "row " + (step + 1),
                        "the model has not seen " + Words.quoted(symbol) + "; "
                                + Words.suggest(symbol, symbols, "symbols"));
            }
            return Math.log(emission[symbols.indexOf(symbol)]);
        }
        double sum = 0;
        for (int j = 0; j < row.length; j++) {
            sum += Double.isNaN(row[j])
                    ? 0
                    : Normal.logDensity((row[j] - emission[j]) / emission[row.length + j])
                            - Math.log(emission[row.length + j]);
        }
        return sum;
    }

    @Override
    public String description() {
        return "Hidden Markov model of " + Words.count(initial.length, "state");
    }

    @Override
    public Training training() {
        return training;
    }

    @Override
    public List<Parameters> parameters() {
        List<String> emitted = !symbols.isEmpty()
                ? symbols
                : Stream.of("mean ", "sd ")
                        .flatMap(prefix -> training.columns().stream().map(column -> prefix + column))
                        .toList();
        return List.of(
                Parameters.weights("initial", "state ", initial),
                Parameters.of("transitions", "from ", Parameters.numbered("to ", initial.length), transitions),
                Parameters.of("emissions", "state ", emitted, emissions));
    }

    /** Returns the likeliest path, and each state's probability at each step given the whole sequence. */
    @Override
    public Map<String, double[]> apply(Samples sequence) {
        MarkovNode node = new MarkovNode(initial.length, sequence.rows());
        MarkovNode.Inbox inbox = weights(node, sequence);
        MarkovBelief smoothed = node.belief(inbox);
        MarkovBelief path = node.mode(inbox);
        return Parameters.byRow(
                sequence,
                Stream.concat(Stream.of("state"), Parameters.numbered("p", initial.length).stream()),
                step -> DoubleStream.concat(
                        IntStream.range(0, initial.length)
                                .filter(state -> path.probability(step, state) > 0)
                                .mapToDouble(state -> state + 1),
                        IntStream.range(0, initial.length).mapToDouble(state -> smoothed.probability(step, state))));
    }

    @Override
    public void save(Path file) {
        LatentFile.write(
                training.json("hmm")
                        .put("initial", initial)
                        .put("transitions", List.of(transitions))
                        .put("symbols", symbols)
                        .put("emissions", List.of(emissions)),
                file);
    }

    static HiddenMarkov read(JsonObject json) {
        return new HiddenMarkov(
                Training.read(json),
                json.numbers("initial"),
                json.rows("transitions").toArray(double[][]::new),
                json.texts("symbols"),
                json.rows("emissions").toArray(double[][]::new));
    }
}
