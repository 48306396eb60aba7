package org.missive.regression.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.fragment.RemoteLikelihood;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.Rule;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.term.Grouping;

/** A formula frozen on a few rows that stand for many. It has yet to be given all the groups of those many. */
public final class Outline {
    private final Training sample;
    private final Settings settings;
    private final List<String> warnings = new ArrayList<>();

    /** The groupings to eliminate, and an order of the rows in which each eliminated group's are adjacent. */
    public record Chain(List<Integer> eliminated, int[] order) {}

    private Outline(Frame rows, Formula formula, Settings settings) {
        this.sample = Training.of(rows, formula, settings, warnings::add);
        this.settings = settings;
    }

    /** Lays a formula out on the sample and has it fitted: once, or for each choice that the formula leaves open. */
    public static Fitted fit(Frame sample, Formula formula, Settings settings, Function<Outline, Fitted> fitter) {
        try {
            return LevelChoice.fit(
                    formula, sample.rows(), decided -> fitter.apply(new Outline(sample, decided, settings)));
        } catch (NotPositiveDefiniteException e) {
            throw Fitter.undetermined(e);
        }
    }

    /** Those of a table's columns that a formula and its weights read. */
    public static Set<String> columns(String source, List<String> names, Formula formula, @Nullable String weights) {
        Map<String, Column> empty = new LinkedHashMap<>();
        names.forEach(name -> empty.put(name, new Column.Numbers(new double[0])));
        List<String> available =
                names.stream().filter(name -> !name.equals(weights)).toList();
        return Training.columns(new Frame(source, empty, 0, row -> ""), formula, formula.expand(available), weights);
    }

    public Model model() {
        return sample.model();
    }

    /** Chooses as for a table, given rows that show every group and every crossing of two groupings. */
    public Chain chain(List<Column.Labels> groups) {
        List<Grouping> groupings = model().predictor().groupings();
        long[] sizes = new long[groups.size()];
        Arrays.setAll(
                sizes,
                g -> (long) groupings.get(g).blockSize()
                        * groups.get(g).levels().size());
        Nesting nesting = new Nesting(groups, sizes, Nesting.WORTH_ELIMINATING);
        return new Chain(nesting.chain(), Objects.requireNonNull(nesting.order()));
    }

    /** Runs the default method on the model that has all the groups, with the pattern and the fragment of all the rows. */
    public Fitted run(
            Model model, BlockPattern pattern, Training.Whole whole, long dropped, Function<Nodes, Fragment> fragment) {
        if (dropped > 0) {
            warnings.add("dropped " + Words.count(dropped, "row") + " with a missing value or a weight of zero");
        }
        FrozenRows rows = FrozenRows.of(model, sample.rows(), settings.workers());
        Design design = new Design(rows.design().rows(), rows.design().strips(), pattern);
        Training training = new Training(model, sample.rows(), null, design, rows.responses(), dropped, whole);
        PriorResolver resolver = new PriorResolver(model, List.of(training), settings.priors());
        Nodes nodes = resolver.nodes();
        Fragment likelihood = fragment.apply(nodes);
        State start = new State();
        ModelPriors priors = resolver.resolve(
                Problem.totals(training, likelihood, start).sums().precision(), warnings::add);
        Problem problem =
                new Problem(training, nodes, priors, Rule.EP, likelihood, Graphs.of(nodes, priors, likelihood), start);
        Estimate estimate = new IntegratedInference().run(problem, settings, warnings::add);
        if (likelihood instanceof RemoteLikelihood remote
                && pattern.blocks() > 0
                && remote.isLoose(estimate.run().state())) {
            warnings.add("the groups are small and far apart, so their spread may come out too low; on one machine"
                    + " their effects can be integrated by quadrature, so compare with a fit to some of them");
        }
        return Fitter.conclude(estimate, settings, warnings);
    }
}
