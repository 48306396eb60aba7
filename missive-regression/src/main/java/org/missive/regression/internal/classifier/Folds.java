package org.missive.regression.internal.classifier;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.SparseRows;
import org.missive.core.internal.rows.StoredStrip;
import org.missive.core.internal.util.Indices;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.OneVsOneVote;
import org.missive.regression.internal.model.ResponseColumns;
import org.missive.regression.internal.training.ResponseRows;
import org.missive.regression.internal.training.TrainingTable;

/**
 * A classifier's rows, or a sample of them, dealt into folds that each have their share of every class.
 *
 * @param classes each sampled row's class, by its place among the sorted classes
 * @param designs for each contest, the design of all the sampled rows
 */
record Folds(int[] folds, int[] classes, int classCount, List<Design> designs, Responses shared) {

    static Folds of(TrainingTable training, int count, int most, long seed) {
        int[] all = new int[training.rows().count()];
        List<String> names = OneVsOneVote.classes(training.model());
        for (ResponseRows contest : training.rows().responses()) {
            double[] sides = contest.responses().values();
            List<String> pair = Objects.requireNonNull(
                            contest.response().columns().value().levels())
                    .labels();
            int[] codes = {names.indexOf(pair.get(0)), names.indexOf(pair.get(1))};
            for (int r = 0; r < sides.length; r++) {
                all[contest.place(r)] = codes[(int) sides[r]];
            }
        }
        Randomness random = new Randomness(seed);
        int[] sample = IntStream.range(0, all.length)
                .filter(row -> random.uniform() * all.length < most)
                .toArray();
        int[] classes = Indices.pick(all, sample);
        double[] keys = Arrays.stream(classes)
                .mapToDouble(code -> code + random.uniform())
                .toArray();
        int[] dealt = IntStream.range(0, sample.length)
                .boxed()
                .sorted(Comparator.comparingDouble(r -> keys[r]))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] folds = new int[sample.length];
        for (int k = 0; k < dealt.length; k++) {
            folds[dealt[k]] = k % count;
        }

        Frame rows = training.rows().frame().select(training.model().schema().names(), sample, Workers.SERIAL);
        List<int[]> groups = Indices.pick(training.rows().groups(), sample);
        List<Design> designs = training.model().responses().stream()
                .map(contest -> new Design(sample.length, contest.strips(rows, groups), training.pattern()))
                .toList();
        String weights = training.model().weights();
        Responses shared = new Responses(
                new double[0],
                null,
                weights == null ? null : ResponseColumns.readWeights(weights, rows),
                training.model().predictors().get(0).terms().offsets(rows));
        return new Folds(folds, classes, names.size(), designs, shared);
    }

    /** One fold's hinge loss and its share of the error rate, when a solver is given the other folds. */
    double[] score(int fold, BiFunction<Design, Responses, double[]> solver) {
        int[] held = IntStream.range(0, folds.length)
                .filter(row -> folds[row] == fold)
                .toArray();
        double[][] decisions = new double[held.length][designs.size()];
        double loss = 0;
        for (int a = 0, k = 0; a < classCount; a++) {
            for (int b = a + 1; b < classCount; b++, k++) {
                double[] coefficients = fit(designs.get(k), fold, a, b, solver);
                for (int r = 0; r < held.length; r++) {
                    int row = held[r];
                    decisions[r][k] = SparseRows.row(designs.get(k), row).dot(coefficients) + shared.offset(row);
                    int sign = classes[row] == b ? 1 : classes[row] == a ? -1 : 0;
                    loss += sign == 0 ? 0 : shared.weight(row) * Math.max(1 - sign * decisions[r][k], 0);
                }
            }
        }
        double wrong = IntStream.range(0, held.length)
                .filter(r -> OneVsOneVote.of(decisions[r], classCount).winner() != classes[held[r]])
                .mapToDouble(r -> shared.weight(held[r]))
                .sum();
        return new double[] {
            loss,
            wrong / IntStream.range(0, folds.length).mapToDouble(shared::weight).sum()
        };
    }

    private double[] fit(
            Design design, int fold, int negative, int positive, BiFunction<Design, Responses, double[]> solver) {
        int[] rows = IntStream.range(0, folds.length)
                .filter(row -> folds[row] != fold && (classes[row] == negative || classes[row] == positive))
                .toArray();
        if (rows.length == 0) {
            return new double[design.pattern().columns()];
        }
        return solver.apply(
                StoredStrip.select(design, rows),
                new Responses(
                        Arrays.stream(rows)
                                .mapToDouble(row -> classes[row] == positive ? 1 : 0)
                                .toArray(),
                        null,
                        Arrays.stream(rows).mapToDouble(shared::weight).toArray(),
                        Arrays.stream(rows).mapToDouble(shared::offset).toArray()));
    }
}
