package org.missive.models.general;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.NumberArray;
import org.missive.models.internal.program.Program;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.program.Statement;
import org.missive.models.internal.program.Symbol;
import org.missive.models.internal.program.Symbols;

/**
 * A Bayesian network under construction. Declare plates, data and variables, observe some variables, and {@link #infer}.
 * Indices count from 0, and values are laid out over a variable's plates with the last changing fastest. Mistakes are
 * reported as {@link BadInputException}s. A model is not safe to change from several threads.
 */
public final class Model {
    private static final int FEWEST_SAMPLES = 16; // fewer give no covariance worth the name
    private static final int MOST_SAMPLES = 1 << 20; // they are all held in memory

    private final Symbols symbols = new Symbols();
    private final Map<Symbol, Plate> plates = new HashMap<>();
    private final Map<String, int[]> arrays = new HashMap<>();
    private final Set<String> random = new HashSet<>();
    private final Map<String, NumberArray> data = new LinkedHashMap<>();
    private final List<Program.Declaration> declarations = new ArrayList<>();
    private final List<Statement> statements = new ArrayList<>();

    /** Starts an empty model. */
    public Model() {}

    /** Adds a plate. */
    public Plate plate(String name, int size) {
        if (size < 1) {
            throw new BadInputException("plate " + name, "its size must be at least 1, not " + size);
        }
        Plate plate = new Plate(this, name, size);
        plates.put(plate.counter(), plate);
        return plate;
    }

    /** Adds known numbers over some plates. They are copied. */
    public Real data(String name, double[] values, Plate... over) {
        checkLength(name, values.length, sizes(List.of(over)));
        Makeup makeup = declare(name, List.of(over), List.of());
        put(name, values.clone());
        return new Real(makeup);
    }

    /** Adds known indices of a plate, such as each row's group. */
    public Category indices(String name, int[] values, Plate range, Plate... over) {
        return new Category(
                data(name, Arrays.stream(values).asDoubleStream().toArray(), over)
                        .makeup(),
                range);
    }

    /** Adds a random variable, repeated over some plates. They must include those of its parameters. */
    public <T extends Quantity<T>> T variable(String name, Distribution<T> distribution, Plate... over) {
        return draw(name, distribution, List.of(over), List.of());
    }

    /**
     * Adds a variable that exists only in one branch of a mixture, such as a row's scores under one component. It is
     * repeated over the selector's range, which must be among its plates, and is read as {@code variable.at(selector)}.
     * Its posterior at index k is the one given that the selector is k.
     */
    public <T extends Quantity<T>> T inBranch(
            String name, Category selector, Distribution<T> distribution, Plate... over) {
        checkWithin(name, List.of(selector.makeup(), selector.range().index().makeup()), List.of(over));
        if (!(selector.makeup().entry() instanceof Expr.Name chosen)
                || !random.contains(chosen.symbol().name())
                || chosen.indices().stream().anyMatch(Expr.Name.class::isInstance)) {
            throw new BadInputException(name, "its selector must be a categorical variable, as it was declared");
        }
        return draw(
                name,
                distribution,
                List.of(over),
                List.of(chosen, new Expr.Counter(selector.range().counter())));
    }

    /**
     * Adds a Markov chain, of numbers, vectors or categories.
     *
     * @param next the distribution of each later value, given the one before it
     * @param outer any plates over which the whole chain is repeated; they come before time in its layout
     */
    public <T extends Quantity<T>> T chain(
            String name, Plate time, Distribution<T> first, Function<T, Distribution<T>> next, Plate... outer) {
        List<Plate> over = Stream.concat(Stream.of(outer), Stream.of(time)).toList();
        checkWithin(name, first.parameters(), over);
        T chain = first.variable(declare(name, over, first.dimensions()));
        Distribution<T> step = next.apply(chain.at(time, time.index().plus(-1)));
        checkWithin(name, step.parameters(), over);
        Expr.Name target = target(name, over, first.dimensions().size());
        UnaryOperator<Expr> atStart =
                expression -> expression.replace(new Expr.Counter(time.counter()), new Expr.Literal(0));
        List<Statement.Loop> later = new ArrayList<>(loops(List.of(outer)));
        later.add(new Statement.Loop(time.counter(), new Expr.Literal(1), new Expr.Literal(time.size() - 1)));
        statements.add(new Statement(
                name, loops(List.of(outer)), (Expr.Name) atStart.apply(target), first.relation(atStart), List.of()));
        statements.add(new Statement(name, later, target, step.relation(UnaryOperator.identity()), List.of()));
        random.add(name);
        return chain;
    }

    /** Names an expression, so that it has a posterior. It is laid out over its plates in the order they were made. */
    public Real define(String name, Real value) {
        List<Plate> over = platesOf(name, List.of(value.makeup()));
        Makeup makeup = declare(name, over, List.of());
        statements.add(new Statement(
                name,
                loops(over),
                target(name, over, 0),
                new Relation.Equal(value.makeup().entry()),
                List.of()));
        return new Real(makeup);
    }

    /** Observes a variable, replacing any earlier observation. NaN is a missing value, which is then predicted. The values are copied. */
    public void observe(Quantity<?> variable, double... values) {
        String name = variable.name();
        if (!equals(variable.makeup().model()) || !random.contains(name)) {
            throw new BadInputException(name, "only a random variable of this model can be observed");
        }
        put(name, values.clone());
    }

    /** Observes a variable from the rows of a table. */
    public void observe(Quantity<?> variable, double[][] rows) {
        if (Arrays.stream(rows).anyMatch(row -> row.length != rows[0].length)) {
            throw new BadInputException(variable.name(), "the rows differ in length; fill the short ones with NaN");
        }
        observe(variable, Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray());
    }

    /** Multiplies the model by a {@link UserFragment}, once at each index of its inputs' plates. It reads their means, in order. */
    public void fragment(String name, UserFragment fragment, Real... inputs) {
        List<Makeup> makeups = Arrays.stream(inputs).map(Real::makeup).toList();
        factor(
                name,
                makeups,
                new Relation.Custom(
                        fragment::term,
                        fragment::messages,
                        makeups.stream().map(Makeup::entry).toList()));
    }

    /**
     * Multiplies the model by any smooth, positive function of some inputs, once at each index of their plates. It is
     * averaged by quadrature, so the inputs may read at most six scalars or linear functions of Gaussian variables.
     *
     * @param logFactor the function's logarithm, given the inputs' values in order; it is called from any thread
     */
    public void likelihood(String name, ToDoubleFunction<double[]> logFactor, Real... inputs) {
        List<Makeup> makeups = Arrays.stream(inputs).map(Real::makeup).toList();
        factor(
                name,
                makeups,
                new Relation.Scored(
                        logFactor, makeups.stream().map(Makeup::entry).toList()));
    }

    /**
     * Gives each vector of a Gaussian variable a likelihood that is handled by importance sampling. Its belief is then a
     * set of weighted samples, from a proposal that adapts to it.
     *
     * @param samples the least number of samples for each vector, which is rounded up to a power of two
     */
    public void sampled(String name, Vector vector, int samples, SampledLikelihood likelihood) {
        if (samples < FEWEST_SAMPLES || samples > MOST_SAMPLES) {
            throw new BadInputException(
                    name,
                    "the number of samples must be from " + FEWEST_SAMPLES + " to " + MOST_SAMPLES + ", not "
                            + samples);
        }
        Makeup whole = vector.whole();
        factor(
                name,
                List.of(whole),
                new Relation.Sampled(
                        likelihood::logAt, Integer.highestOneBit(2 * samples - 1), List.of(whole.entry())));
    }

    /** Infers with the default options. */
    public Posterior infer() {
        return infer(InferOptions.defaults());
    }

    /**
     * Infers all that is not observed. The model may be changed and inferred again without affecting the result.
     *
     * @throws CancellationException if the thread is interrupted
     */
    public Posterior infer(InferOptions options) {
        return options.solve(
                new Program(
                        symbols.copy(),
                        List.copyOf(statements),
                        List.copyOf(declarations),
                        new LinkedHashMap<>(data),
                        0),
                List.of());
    }

    Symbols symbols() {
        return symbols;
    }

    /** Data that the user did not name. */
    Real constant(double[] values, Plate over) {
        return data("the constant " + arrays.size() + " along " + over, values, over);
    }

    private <T extends Quantity<T>> T draw(
            String name, Distribution<T> distribution, List<Plate> over, List<Expr> branch) {
        checkWithin(name, distribution.parameters(), over);
        Makeup makeup = declare(name, over, distribution.dimensions());
        statements.add(new Statement(
                name,
                loops(over),
                target(name, over, distribution.dimensions().size()),
                distribution.relation(UnaryOperator.identity()),
                branch));
        random.add(name);
        return distribution.variable(makeup);
    }

    private void factor(String name, List<Makeup> inputs, Relation relation) {
        if (inputs.isEmpty()) {
            throw new BadInputException(name, "a factor needs at least one input");
        }
        List<Plate> over = platesOf(name, inputs);
        reserve(name, new int[0]);
        statements.add(new Statement(name, loops(over), target(name, List.of(), 0), relation, List.of()));
    }

    private void reserve(String name, int[] dimensions) {
        if (name.isBlank() || arrays.putIfAbsent(name, dimensions) != null) {
            throw new BadInputException(Words.quoted(name), "the name is blank or already in use; choose another");
        }
    }

    private Makeup declare(String name, List<Plate> over, List<Plate> dimensions) {
        if (over.stream().distinct().count() < over.size()
                || dimensions.stream().anyMatch(over::contains)
                || over.stream().anyMatch(plate -> !equals(plate.model()))) {
            throw new BadInputException(
                    name,
                    "its plates must be this model's, and differ from each other and from the one that its value runs along");
        }
        List<Plate> all = Stream.concat(over.stream(), dimensions.stream()).toList();
        reserve(name, sizes(all));
        declarations.add(new Program.Declaration(
                name,
                symbols.array(name),
                all.stream().<Expr>map(plate -> new Expr.Literal(plate.size())).toList()));
        List<Expr> indices = IntStream.range(0, all.size())
                .<Expr>mapToObj(axis -> new Expr.Counter(
                        axis == over.size() + 1
                                ? all.get(axis).column()
                                : all.get(axis).counter()))
                .toList();
        return new Makeup(this, new Expr.Name(symbols.array(name), indices), 1, 1, name);
    }

    private Expr.Name target(String name, List<Plate> over, int rank) {
        Stream<Expr> counters = over.stream().map(plate -> new Expr.Counter(plate.counter()));
        return new Expr.Name(
                symbols.array(name),
                Stream.concat(counters, Stream.generate(Expr.Whole::new).limit(rank))
                        .toList());
    }

    private static List<Statement.Loop> loops(List<Plate> over) {
        return over.stream()
                .map(plate ->
                        new Statement.Loop(plate.counter(), new Expr.Literal(0), new Expr.Literal(plate.size() - 1)))
                .toList();
    }

    private static int[] sizes(List<Plate> over) {
        return over.stream().mapToInt(Plate::size).toArray();
    }

    private void put(String name, double[] values) {
        int[] dimensions = Objects.requireNonNull(arrays.get(name));
        checkLength(name, values.length, dimensions);
        data.put(name, new NumberArray(dimensions, values));
    }

    private static void checkLength(String name, int length, int[] dimensions) {
        if (length != NumberArray.cells(dimensions)) {
            throw new BadInputException(
                    name,
                    "it has " + Words.count((long) NumberArray.cells(dimensions), "cell") + " but is given "
                            + Words.count(length, "value"));
        }
    }

    private List<Plate> platesOf(String name, List<Makeup> makeups) {
        if (makeups.stream().anyMatch(makeup -> makeup.model() != null && !equals(makeup.model()))) {
            throw new BadInputException(name, "it reads a quantity of another model; declare both in one");
        }
        return makeups.stream()
                .flatMap(makeup -> makeup.entry().counters().stream())
                .distinct()
                .sorted(Comparator.comparingInt(Symbol::id))
                .map(counter -> Objects.requireNonNull(plates.get(counter)))
                .toList();
    }

    private void checkWithin(String name, List<Makeup> makeups, List<Plate> over) {
        for (Plate plate : platesOf(name, makeups)) {
            if (!over.contains(plate)) {
                throw new BadInputException(
                        name,
                        "what it depends on varies over the plate " + plate
                                + "; add that to its plates, or pick an index with at");
            }
        }
    }
}
