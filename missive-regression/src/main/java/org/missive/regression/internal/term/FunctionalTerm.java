package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.basis.Basis;
import org.missive.regression.internal.basis.Subspaces;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.TermOptions;
import org.missive.regression.internal.penalty.Ridge;
import org.missive.regression.internal.variable.Evaluator;
import org.missive.regression.internal.variable.Moments;

/**
 * lf(first:last): ∫ X(t) γ(t) dt for a curve X that is measured, with noise, in a run of columns (Goldsmith, Wand and
 * Crainiceanu 2011, "Functional regression via variational Bayes"). X is replaced by its conditional mean under its
 * principal components, so each B-spline of γ becomes one fixed combination of the columns.
 *
 * @param means the mean of each column
 * @param loadings for each B-spline, its weights on the centred columns
 * @param unit one over the typical size of the curves
 */
public record FunctionalTerm(List<String> names, double[] means, List<double[]> loadings, double unit, Form form)
        implements PenalizedTerm {
    private static final int MOST_COLUMNS = 2000;

    /** Freezes a call whose arguments are all the columns of the run. */
    static FunctionalTerm freeze(Expression.Call call, TermContext context) {
        List<String> names = call.arguments().stream()
                .map(name -> ((Expression.Name) name).name())
                .toList();
        Expression run = Expression.Operation.of(
                call.arguments().get(0), ":", call.arguments().get(names.size() - 1));
        Expression.Call brief = new Expression.Call("lf", List.of(run), call.options())
                .checked(1, 1, "lf(first:last), with any of k, npc, order, range", "k", "npc", "order", "range");
        if (names.size() < 4 || names.size() > MOST_COLUMNS) {
            throw new BadInputException(
                    brief.text(),
                    "it spans " + Words.count(names.size(), "column") + "; give from 4 to " + MOST_COLUMNS);
        }
        TermOptions options = new TermOptions(brief);
        int most = (int) Math.min(names.size(), context.rows().count() - 1);
        CurveComponents components = CurveComponents.of(
                context.rows(),
                frame -> read(names, frame, brief.text()),
                options.whole("npc", Math.min(15, Math.min(most, names.size() - 1)), 1, most));
        if (!(components.size() > 0)) {
            throw new BadInputException(brief.text(), "every row has the same curve; remove the term");
        }
        double[] grid = SplineSmoothers.even(options.interval("range", new double[] {0, 1}), names.size());
        SmoothCall smooth = new SmoothCall(brief, List.of(grid), context)
                .withDefault("k", 20)
                .withDefault("order", 1);
        Smoother.Functions functions = SplineSmoothers.differenced(smooth);
        Basis basis = functions.basis();
        List<double[]> splines = Stream.generate(() -> new double[grid.length])
                .limit(basis.size())
                .toList();
        for (int point = 0; point < grid.length; point++) {
            SparseVector row = basis.at(new double[] {grid[point]}, 0);
            for (int k = 0; k < row.size(); k++) {
                splines.get(row.indices()[k])[point] = row.values()[k] / (grid.length * components.size());
            }
        }
        List<double[]> loadings = splines.stream().map(components::denoised).toList();
        double variance = functions.penalized().stream()
                .mapToDouble(function -> components.variance(Subspaces.combine(loadings, function)))
                .sum();
        List<double[]> free = new ArrayList<>(List.of(functions.constant()));
        free.addAll(functions.free());
        Form form = Form.of(basis, free, functions.penalized(), new Ridge(variance > 1e-20 ? Math.sqrt(variance) : 1));
        double length = grid[grid.length - 1] - grid[0];
        return new FunctionalTerm(names, components.means(), loadings, 1 / (components.size() * length), form);
    }

    private static List<double[]> read(List<String> names, Frame frame, String term) {
        Evaluator evaluator = new Evaluator(frame, term);
        return names.stream()
                .map(name -> evaluator.finiteNumbers(new Expression.Name(name)))
                .toList();
    }

    @Override
    public Set<String> columns() {
        return new LinkedHashSet<>(names);
    }

    @Override
    public String name(int curve) {
        return "lf(" + variables().get(0) + ")";
    }

    @Override
    public List<String> variables() {
        return List.of(names.get(0) + ":" + names.get(names.size() - 1));
    }

    @Override
    public int size() {
        return form.size();
    }

    @Override
    public List<Strip> strips(Frame frame, int first) {
        List<double[]> columns = read(names, frame, name(0));
        List<double[]> sums = Stream.generate(() -> new double[frame.rows()])
                .limit(loadings.size())
                .toList();
        for (int point = 0; point < means.length; point++) {
            double[] centred = Moments.standardize(columns.get(point), means[point], 1);
            for (int j = 0; j < sums.size(); j++) {
                Vectors.addScaled(sums.get(j), loadings.get(j)[point], centred);
            }
        }
        return IntStream.range(0, sums.size())
                .<Strip>mapToObj(j -> ColumnStrip.numbers(first + j, sums.get(j)))
                .toList();
    }

    @Override
    public JsonObject json() {
        return new JsonObject()
                .put("kind", "functional")
                .put("columns", names)
                .put("means", means)
                .put("loadings", loadings)
                .put("unit", unit)
                .put("form", form.json());
    }

    static FunctionalTerm read(JsonObject json) {
        return new FunctionalTerm(
                json.texts("columns"),
                json.numbers("means"),
                json.rows("loadings"),
                json.number("unit"),
                Form.read(json.object("form")));
    }
}
