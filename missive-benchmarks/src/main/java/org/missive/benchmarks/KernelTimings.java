package org.missive.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.missive.core.internal.density.Logit;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.likelihood.RowSites;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.rule.ExpectationPropagation;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Fit;
import org.missive.regression.Missive;
import org.missive.regression.Prediction;
import org.missive.regression.internal.basis.CubicSplines;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Warm timings by JMH: a pass over the rows on one thread and on two, for each row, and the prediction of one row. */
@org.openjdk.jmh.annotations.State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class KernelTimings {
    private static final int ROWS = 1_000_000;

    private final Fit additive;
    private final RowLikelihood onOneThread;
    private final RowLikelihood onTwoThreads;
    private final State state = new State();
    private final List<Map<String, Double>> rows = new ArrayList<>();
    private int next;

    public KernelTimings() {
        additive = fitAdditive();
        Randomness random = new Randomness(1);
        while (rows.size() < 1024) {
            rows.add(Map.of(
                    "z",
                    random.normal(),
                    "x1",
                    random.uniform(),
                    "x2",
                    random.uniform(),
                    "x3",
                    random.uniform(),
                    "x4",
                    random.uniform()));
        }
        CubicSplines splines = new CubicSplines(
                IntStream.range(0, 18).mapToDouble(k -> k / 17.0).toArray());
        List<Strip> strips = new ArrayList<>();
        for (int first = 0; first < 80; first += 20) {
            strips.addAll(splines.strips(
                    first,
                    List.of(DoubleStream.generate(random::uniform).limit(ROWS).toArray())));
        }
        Responses responses = Responses.of(DoubleStream.generate(random::uniform)
                .limit(ROWS)
                .map(Math::rint)
                .toArray());
        RowLikelihood.Rows data =
                new RowLikelihood.Rows(new Design(ROWS, strips, new int[1], 80), responses, none -> new Logit());
        CoefficientNode node = CoefficientNode.dense(80);
        onOneThread = new RowLikelihood(node, List.of(), data, new ExpectationPropagation(), new Workers(1));
        onTwoThreads = new RowLikelihood(node, List.of(), data, new ExpectationPropagation(), new Workers(2));
        Fragment prior = new GaussianPrior(
                node,
                IntStream.range(0, 80)
                        .mapToObj(i -> GaussianPrior.Part.on(i, 0, 1))
                        .toList());
        new FactorGraph(List.of(onOneThread, prior), List.of()).updateLatents(state);
    }

    private static Fit fitAdditive() {
        try {
            Path file = Files.createTempFile("missive", ".csv");
            Workloads.GAM.write(file, 1);
            Fit fit = Missive.fit(file, Workloads.GAM.formula);
            Files.delete(file);
            return fit;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void main(String[] arguments) throws RunnerException {
        new Runner(new OptionsBuilder()
                        .include(KernelTimings.class.getName() + "." + String.join("|", arguments))
                        .build())
                .run();
    }

    /** One EP refresh of a logistic model with four smooths. */
    @Benchmark
    @OperationsPerInvocation(ROWS)
    public RowSites passOnOneThread() {
        return onOneThread.refresh(state);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public RowSites passOnTwoThreads() {
        return onTwoThreads.refresh(state);
    }

    /** One row of the Gaussian model with four smooths, from a map of values to a mean and an interval. */
    @Benchmark
    public Prediction predictOneRow() {
        return additive.predict(rows.get(next++ & 1023));
    }
}
