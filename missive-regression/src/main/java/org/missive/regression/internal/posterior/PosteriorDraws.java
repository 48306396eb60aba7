package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.LatentSpread;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.node.CovarianceCoordinates;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.Draws;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.Scope;
import org.missive.regression.internal.variable.Levels;

/** The implementation of {@link Draws}. */
public final class PosteriorDraws implements Draws {
    /** A group's effect as a multiple of a model coefficient. */
    private record GroupEffect(int coefficient, double unit) {}

    private final Fitted fitted;
    private final Sampling sampling;
    private final List<Coefficient> coefficients;
    private final List<GroupEffect> groupEffects = new ArrayList<>();
    private final List<NewRows.@Nullable Encoded> rows = new ArrayList<>();
    private final List<LinearPredictor> predictors = new ArrayList<>();
    private final List<MissingValue> missing;
    private final List<String> names = new ArrayList<>();

    public PosteriorDraws(Fitted fitted, Sampling sampling) {
        this.fitted = fitted;
        this.sampling = sampling;
        coefficients = fitted.coefficients();
        coefficients.forEach(coefficient -> names.add(coefficient.name()));
        names.addAll(new NamedHyperparameters(fitted.nodes()).names());
        Frame at = sampling.at();
        for (LinearPredictor predictor : fitted.model().predictors()) {
            if (at != null && predictor.response().role().isPrincipal()) {
                NewRows encoded = new NewRows(predictor, at, sampling.scope());
                for (int row = 0; row < at.rows(); row++) {
                    rows.add(encoded.get(row));
                    predictors.add(predictor);
                    names.add(predictor.named("eta[" + (row + 1) + "]"));
                }
            }
        }
        if (sampling.groups()) {
            fitted.nodes().variations().forEach(this::addGroupEffects);
        }
        missing = sampling.missing() ? fitted.missing() : List.of();
        missing.forEach(value -> names.add(value.name()));
    }

    private void addGroupEffects(Nodes.Variation variation) {
        Levels levels =
                fitted.model().terms().groupings().get(variation.grouping()).levels();
        List<String> sorted = Levels.sorted(levels.labels()).labels();
        for (int effect = 0; effect < variation.effects().size(); effect++) {
            for (String level : sorted) {
                int start = variation.penalty().starts()[levels.code(level)];
                groupEffects.add(new GroupEffect(start + effect, variation.units()[effect]));
                names.add(variation.effects().get(effect) + "|" + variation.group() + "[" + level + "]");
            }
        }
    }

    @Override
    public List<String> names() {
        return Collections.unmodifiableList(names);
    }

    @Override
    public double[] column(String name) {
        int index = names.indexOf(name);
        if (index < 0) {
            throw new BadInputException(
                    "draws of " + Words.quoted(name), "there are none; " + Words.suggest(name, names, "columns"));
        }
        Iterator<double[]> draws = iterator();
        double[] column = new double[sampling.count()];
        Arrays.setAll(column, i -> draws.next()[index]);
        return column;
    }

    @Override
    public Iterator<double[]> iterator() {
        Randomness random = new Randomness(sampling.seed());
        return IntStream.range(0, sampling.count())
                .mapToObj(index -> draw(index, random))
                .iterator();
    }

    private double[] draw(int index, Randomness random) {
        Hyperposterior.Draw hyperparameters =
                fitted.posterior().hyperparameters().draw(index, sampling.count(), random);
        Gaussian gaussian = fitted.gaussian(hyperparameters.component());
        int rootStart = fitted.model().layout().rootStart();
        boolean drawn = fitted.posterior().hyperparameters() instanceof Hyperposterior.Chains;
        boolean needsGroups = drawn || sampling.groups() || (!rows.isEmpty() && sampling.scope() == Scope.GROUPS);
        double[] model =
                drawn ? gaussian.mean() : needsGroups ? gaussian.draw(random) : gaussian.drawRoot(rootStart, random);
        // Without the groups, the array holds the root alone.
        int origin = needsGroups ? 0 : -rootStart;
        double[] values = new double[names.size()];
        int at = 0;
        for (Coefficient coefficient : coefficients) {
            values[at++] = coefficient.shift() + coefficient.combination().dot(model, origin);
        }
        at = new NamedHyperparameters(fitted.nodes()).write(hyperparameters.coordinates(), values, at);
        double[] local = rows.isEmpty()
                ? model
                : fitted.nodes().coefficients().transform().toLocal(model, rootStart + origin);
        Map<String, double[]> newEffects = new HashMap<>();
        for (int k = 0; k < rows.size(); k++) {
            NewRows.Encoded row = rows.get(k);

            double predictor =
                    row == null ? Double.NaN : row.offset() + row.known().dot(local, origin);
            for (NewRows.NewGroup group : row == null ? List.<NewRows.NewGroup>of() : row.newGroups()) {
                double[] effects = newEffects.computeIfAbsent(
                        group.grouping() + ":" + group.label(), key -> newGroup(group, hyperparameters, random));
                predictor += Vectors.dot(effects, group.columns());
            }
            for (LatentSpread spread : row == null ? List.<LatentSpread>of() : row.spreads()) {
                predictor += Math.sqrt(spread.at(local, origin)) * random.normal();
            }
            values[at++] = predictors.get(k).centre() + predictors.get(k).scale() * predictor;
        }
        for (GroupEffect effect : groupEffects) {
            values[at++] = effect.unit() * model[effect.coefficient()];
        }
        for (MissingValue value : missing) {
            values[at++] = value.invert(random.uniform());
        }
        return values;
    }

    private double[] newGroup(NewRows.NewGroup group, Hyperposterior.Draw hyperparameters, Randomness random) {
        double[] effects = new double[group.columns().length];
        for (Nodes.Variation variation : fitted.nodes().variations()) {
            if (variation.grouping() == group.grouping()) {
                int order = variation.node().order();
                double[] own = fitted.nodes().coordinates().part(variation.node(), hyperparameters.coordinates());
                double[] drawn = CovarianceCoordinates.toFactor(own, order).timesLower(random.normals(order));
                System.arraycopy(drawn, 0, effects, variation.first(), order);
            }
        }
        State beliefs =
                fitted.posterior().components().get(hyperparameters.component()).beliefs();
        NewCurves.draw(fitted.nodes(), group, beliefs, random, effects);
        return effects;
    }
}
