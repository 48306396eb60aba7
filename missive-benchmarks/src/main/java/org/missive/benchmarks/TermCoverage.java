package org.missive.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.implicit.SemiImplicit;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.TermwiseBelief;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.regression.Curve;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.posterior.ExplicitCoefficientMixture;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.posterior.FittedSmooth;
import org.missive.regression.internal.posterior.MixturePosterior;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.prior.PriorDistribution;

/**
 * How often 95% bands hold the true curves in the correlated design of Lichter, Wiemann and Kneib (2024): 50 rows and
 * covariates whose normal scores have correlation 0.9, with their P-splines and priors. The arguments are the number of data sets (200),
 * and any of terms, vmp, simfvi, sivi, default-vmp and default-auto (all). The last two have the default priors.
 */
public final class TermCoverage {
    private static final int ROWS = 50;
    private static final String FORMULA = "y ~ s(x1, bs=\"ps\", k=27) + s(x2, bs=\"ps\", k=27)";

    private TermCoverage() {}

    public static void main(String[] arguments) {
        int count = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 200;
        Map<String, Function<Table, Fitted>> methods = new LinkedHashMap<>();
        for (String name : List.of("terms", "vmp", "simfvi", "sivi")) {
            methods.put(name, table -> published(fit(table, Method.VMP), name));
        }
        for (Method method : List.of(Method.VMP, Method.AUTO)) {
            methods.put("default-" + Spelling.of(method), table -> fit(table, method));
        }
        if (arguments.length > 1) {
            methods.keySet().retainAll(List.of(arguments));
        }
        TextTable results = new TextTable("", "f1 pointwise", "f1 simultaneous", "f2 pointwise", "f2 simultaneous");
        methods.forEach((name, method) -> {
            double[] shares = new double[4];
            Workers.allCores()
                    .map(count, seed -> held(seed + 1, method))
                    .forEach(one -> Vectors.addScaled(shares, 1.0 / count, one));
            results.add(Stream.concat(
                            Stream.of(name), Arrays.stream(shares).mapToObj(share -> TextTable.fixed(share, 3)))
                    .toArray(String[]::new));
        });
        System.out.println(results);
    }

    private static double[] held(int seed, Function<Table, Fitted> method) {
        Randomness random = new Randomness(seed);
        double[] scores = random.normals(ROWS);
        double[] x1 = Arrays.stream(scores).map(z -> 5 * Normal.cdf(z)).toArray();
        double[] x2 = Arrays.stream(scores)
                .map(z -> 7 * Normal.cdf(0.9 * z + Math.sqrt(0.19) * random.normal()) - 1)
                .toArray();
        double[] f1 = Arrays.stream(x1)
                .map(x -> Math.sin(Math.PI * x / 4 - 1) + 2 * Math.exp(-Math.pow(x - 1, 2)))
                .toArray();
        double[] f2 = Arrays.stream(x2)
                .map(x -> Math.sin(3 * Math.PI * x / 16 - 0.5) + 2 * Math.exp(-1.5 * Math.pow(x - 0.5, 2)))
                .toArray();
        double[] y = Vectors.along(Vectors.along(f1, 1, f2), Math.sqrt(0.5), random.normals(ROWS));
        List<FittedSmooth> curves = FittedSmooth.of(method.apply(
                Table.builder().add("y", y).add("x1", x1).add("x2", x2).build()));
        return DoubleStream.concat(
                        held(curves.get(0).band(0.95, x1), f1),
                        held(curves.get(1).band(0.95, x2), f2))
                .toArray();
    }

    private static DoubleStream held(List<Curve.Point> band, double[] curve) {
        double[] truth = Vectors.along(curve, -Vectors.sum(curve) / ROWS, Vectors.filled(ROWS, 1));
        long points = IntStream.range(0, ROWS)
                .filter(i -> band.get(i).lower() <= truth[i]
                        && truth[i] <= band.get(i).upper())
                .count();
        boolean whole = IntStream.range(0, ROWS)
                .allMatch(i -> band.get(i).simultaneousLower() <= truth[i]
                        && truth[i] <= band.get(i).simultaneousUpper());
        return DoubleStream.of((double) points / ROWS, whole ? 1 : 0);
    }

    /** Runs the graph again with every variance Inverse-Gamma(0.1, 0.1), since no option sets a smooth's prior. */
    private static Fitted published(Fitted start, String method) {
        Nodes nodes = start.nodes();
        CoefficientNode node = nodes.coefficients();
        double rate = 0.1 / Math.pow(start.model().predictors().get(0).scale(), 2);
        Map<String, PriorDistribution> positives =
                new HashMap<>(Map.of("sigma", new PriorDistribution("variance_inv_gamma", List.of(0.1, 0.1))));
        nodes.scales()
                .forEach(scale ->
                        positives.put(scale.name(), new PriorDistribution("variance_inv_gamma", List.of(0.1, rate))));
        ModelPriors priors = new ModelPriors(start.priors().coefficients(), positives, Set.of());
        Component solved = start.posterior().solved().get(0);
        FactorGraph graph = Graphs.of(nodes, priors, solved.totals().fragments(nodes, start.model()));
        int[] terms = IntStream.range(0, node.size())
                .map(i -> (int) nodes.curves().stream()
                        .filter(curve -> curve.place().model() <= i)
                        .count())
                .toArray();
        List<Fragment> fragments = new ArrayList<>(graph.fragments());
        fragments.addAll(method.equals("terms") ? List.of(new TermwiseBelief(node, terms)) : List.of());
        State state = MeanField.run(
                        new FactorGraph(fragments, graph.hyperparameters()),
                        solved.beliefs().copy(),
                        Progress.SILENT)
                .state();
        ExplicitCoefficientMixture placement = null;
        if (method.startsWith("si")) {
            SemiImplicit.Result result =
                    new SemiImplicit(graph, node, terms, method.equals("sivi"), 1).run(state, Progress.SILENT);
            placement = new ExplicitCoefficientMixture(result.kernel(), result.centres());
        }
        return new Fitted(
                start.model(),
                nodes,
                priors,
                MixturePosterior.of(nodes, List.of(new Component(1, state, solved.totals())), null, placement),
                start.account());
    }

    private static Fitted fit(Table table, Method method) {
        return FittedModel.of(Missive.fit(
                        table,
                        FORMULA,
                        FitOptions.defaults().withMethod(method).withThreads(1).withLeaveOneOut(false)))
                .fitted();
    }
}
