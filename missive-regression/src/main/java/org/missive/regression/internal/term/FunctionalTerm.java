package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.likelihood.LatentScores;
import org.missive.core.internal.likelihood.LatentSpread;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.basis.Subspaces;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.formula.TermOptions;
import org.missive.regression.internal.penalty.Ridge;

/**
 * lf(first:last): ∫ X(t) γ(t) dt for a curve X that is measured, with noise and perhaps with gaps, in a run of columns
 * (Goldsmith, Wand and Crainiceanu 2011, "Functional regression via variational Bayes"). The integral of each B-spline of
 * γ is a combination of the curve's scores. The design has its mean given the measurements, and a {@link LatentSpread}
 * has its covariance.
 *
 * @param integrals for each B-spline, its weights on the scores
 * @param unit one over the typical size of the curves
 * @param latent whether the fit integrates the scores out; if not, the noise level includes what a complete curve leaves unknown
 */
public record FunctionalTerm(
        List<String> names,
        CurveComponents components,
        List<double[]> integrals,
        double unit,
        MixedModelForm form,
        boolean latent)
        implements PenalizedTerm {
    private static final int MOST_COLUMNS = 2000; // their covariance matrix is dense

    /** Whether an expression has a call of lf() that leaves its scores latent, as it does by default. */
    public static boolean asksLatent(Expression expression) {
        return (expression instanceof Expression.Call call && call.function().equals("lf"))
                ? new TermOptions(call).choice("scores", "latent", "fixed").equals("latent")
                : expression.children().stream().anyMatch(FunctionalTerm::asksLatent);
    }

    /** Formulas in which each lf() that does not say otherwise has fixed scores, so that their rows can be summed. */
    public static String withFixedScores(String formulas) {
        return Equation.join(Equation.parseAll(formulas).stream()
                .map(Equation::written)
                .map(formula -> new Formula(formula.response(), withFixedScores(formula.right())).text())
                .toList());
    }

    private static Expression withFixedScores(Expression expression) {
        if (expression instanceof Expression.Call call && call.function().equals("lf")) {
            Map<String, Expression> options = new LinkedHashMap<>(call.options());
            options.putIfAbsent("scores", new Expression.Text("fixed"));
            return new Expression.Call("lf", call.arguments(), options);
        }
        return expression.map(FunctionalTerm::withFixedScores);
    }

    /** Freezes a call whose arguments are all the columns of the run. */
    static FunctionalTerm freeze(Expression.Call call, TermContext context) {
        List<String> names = call.arguments().stream()
                .map(name -> ((Expression.Name) name).name())
                .toList();
        Expression run = Expression.Operation.of(
                call.arguments().get(0), ":", call.arguments().get(names.size() - 1));
        Expression.Call brief = new Expression.Call("lf", List.of(run), call.options())
                .checked(
                        1,
                        1,
                        "lf(first:last), with any of k, npc, order, range, scores",
                        "k",
                        "npc",
                        "order",
                        "range",
                        "scores");
        if (names.size() < 4 || names.size() > MOST_COLUMNS) {
            throw new BadInputException(
                    brief.text(),
                    "it spans " + Words.count(names.size(), "column") + "; give from 4 to " + MOST_COLUMNS);
        }
        TermOptions options = new TermOptions(brief);
        options.choice("scores", "latent", "fixed");
        CurveComponents components = ComponentEstimate.of(new CurveColumns(names, brief.text()), options, context);
        double size = components.size();
        double[] grid = SplineSmoothers.even(options.interval("range", new double[] {0, 1}), names.size());
        Smoother.Functions functions = SplineSmoothers.differenced(new SmoothCall(brief, List.of(grid), context)
                .withDefault("k", 20)
                .withDefault("order", 1));
        double[][] splines = new double[functions.basis().size()][grid.length];
        for (int point = 0; point < grid.length; point++) {
            SparseVector row = functions.basis().at(new double[] {grid[point]}, 0);
            for (int k = 0; k < row.size(); k++) {
                splines[row.indices()[k]][point] = row.values()[k] / (grid.length * size);
            }
        }
        List<double[]> integrals =
                Arrays.stream(splines).map(components::project).toList();
        double variance = functions.penalized().stream()
                .map(function -> Subspaces.combine(integrals, function))
                .mapToDouble(weights -> Vectors.dot(weights, weights))
                .sum();
        List<double[]> free = new ArrayList<>(List.of(functions.constant()));
        free.addAll(functions.free());
        MixedModelForm form = MixedModelForm.of(
                functions.basis(), free, functions.penalized(), new Ridge(variance > 1e-20 ? Math.sqrt(variance) : 1));
        return new FunctionalTerm(
                names,
                components,
                integrals,
                1 / (size * (grid[grid.length - 1] - grid[0])),
                form,
                /* latent= */ false);
    }

    private CurveColumns.Curves curves(Frame frame) {
        return new CurveColumns(names, name(0)).read(frame);
    }

    /** This term for a fit that integrates its scores out. */
    public FunctionalTerm asLatent() {
        return new FunctionalTerm(names, components, integrals, unit, form, /* latent= */ true);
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
        CurveColumns.Curves curves = curves(frame);
        double[][] sums = new double[integrals.size()][frame.rows()];
        for (int row = 0; row < frame.rows(); row++) {
            double[] scores = components.scores(curves.get(row)).mean();
            for (int j = 0; j < sums.length; j++) {
                sums[j][row] = Vectors.dot(integrals.get(j), scores);
            }
        }
        return IntStream.range(0, sums.length)
                .<Strip>mapToObj(j -> ColumnStrip.numbers(first + j, sums[j]))
                .toList();
    }

    /** What each row's curve leaves unknown of its strips, beyond what the noise level includes. */
    public IntFunction<LatentSpread> spreads(Frame frame, int first) {
        CurveColumns.Curves curves = curves(frame);
        LatentSpread complete = spread(components.completeCovariance(), first);
        return row -> curves.gaps(row).isEmpty()
                ? complete
                : spread(components.scores(curves.get(row)).covariance(), first);
    }

    /** The same for rows that are fitted, where those with the same gaps share one spread. */
    public LatentScores.Spreads sharedSpreads(Frame frame, int first) {
        CurveColumns.Curves curves = curves(frame);
        IntFunction<LatentSpread> spreads = spreads(frame, first);
        Map<BitSet, Integer> known = new HashMap<>();
        List<LatentSpread> distinct = new ArrayList<>();
        int[] kinds = new int[frame.rows()];
        for (int row = 0; row < kinds.length; row++) {
            kinds[row] = known.computeIfAbsent(curves.gaps(row), gaps -> distinct.size());
            if (kinds[row] == distinct.size()) {
                distinct.add(spreads.apply(row));
            }
        }
        return new LatentScores.Spreads(distinct, kinds);
    }

    private LatentSpread spread(double[] ofScores, int first) {
        double[] unexplained = Vectors.along(ofScores, latent ? 0 : -1, components.completeCovariance());
        List<double[]> pulled = integrals.stream()
                .map(weights -> Matrices.apply(unexplained, weights))
                .toList();
        int size = integrals.size();
        double[] covariance = new double[size * size];
        Arrays.setAll(covariance, at -> Vectors.dot(integrals.get(at / size), pulled.get(at % size)));
        return new LatentSpread(first, covariance);
    }

    @Override
    public JsonObject json() {
        return new JsonObject()
                .put("kind", "functional")
                .put("columns", names)
                .put("components", components.json())
                .put("integrals", integrals)
                .put("unit", unit)
                .put("form", form.json())
                .put("latent", latent);
    }

    static FunctionalTerm read(JsonObject json) {
        return new FunctionalTerm(
                json.texts("columns"),
                CurveComponents.read(json.object("components")),
                json.rows("integrals"),
                json.number("unit"),
                MixedModelForm.read(json.object("form")),
                json.truth("latent"));
    }
}
