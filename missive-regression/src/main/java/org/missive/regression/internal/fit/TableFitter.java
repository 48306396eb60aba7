package org.missive.regression.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Schema;
import org.missive.regression.internal.classifier.ClassPairs;
import org.missive.regression.internal.compile.Likelihoods;
import org.missive.regression.internal.compile.ModelCompiler;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.inference.Estimate;
import org.missive.regression.internal.latent.LatentCurves;
import org.missive.regression.internal.missing.IncompleteResponses;
import org.missive.regression.internal.missing.MissingPredictors;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.serial.SerialErrors;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.training.BlockTies;
import org.missive.regression.internal.training.EncodedRows;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.ModelFormula;
import org.missive.regression.internal.training.ModelFreezer;
import org.missive.regression.internal.training.Nesting;
import org.missive.regression.internal.training.TrainingTable;
import org.missive.regression.internal.training.UsableRows;
import org.missive.regression.internal.variable.TrainingRows;

/** Fits formulas to a table that is here: selects its rows, freezes the model, compiles it and runs the method. */
final class TableFitter {
    private final FitSettings settings;
    private final List<String> warnings = new ArrayList<>();

    /** Usable rows that are all in one frame. */
    private record LocalRows(Frame frame, Workers workers) implements ModelFreezer.Rows {
        @Override
        public TrainingRows all() {
            return TrainingRows.of(frame);
        }

        @Override
        public TrainingRows having(Set<String> columns) {
            int[] rows = frame.completeRows(columns);
            return rows == null
                    ? all()
                    : TrainingRows.of(frame.select(
                            frame.names().stream().filter(frame::has).toList(), rows, workers));
        }

        @Override
        public List<Column.Labels> labels(List<Grouping> groupings) {
            return groupings.stream().map(grouping -> grouping.labels(frame)).toList();
        }
    }

    /** The rows to fit, with the predictors that lack values in them. */
    private record Prepared(TrainingTable training, MissingPredictors missing) {}

    TableFitter(FitSettings settings) {
        this.settings = settings;
    }

    Fitted fit(Frame data, List<Equation> equations, List<FamilyAndLink> likelihoods) {
        settings.progress().report("preparing", 0);
        Prepared prepared = prepare(data, equations, likelihoods);
        EncodedRows rows = prepared.training().rows();
        ModelCompiler compiler =
                new ModelCompiler(prepared.training(), prepared.missing().names(), settings, warnings);
        Likelihoods fragments = compiler.likelihoods();
        IncompleteResponses incomplete = prepared.missing().isEmpty()
                ? null
                : new IncompleteResponses(rows, prepared.missing(), fragments.nodes(), settings.workers());
        List<LikelihoodFragment> all = rows.responses().stream()
                .filter(own -> incomplete == null || !incomplete.includes(own.response()))
                .map(own -> fragments.of(own, rows, warnings::add))
                .collect(Collectors.toCollection(ArrayList::new));
        if (incomplete == null) {
            return compiler.conclude(compiler.run(compiler.compile(all)));
        }
        all.add(incomplete.fragment());
        Estimate estimate = compiler.run(incomplete.refine(compiler.compile(all), warnings::add));
        return compiler.conclude(estimate).with(incomplete.values(estimate));
    }

    private Prepared prepare(Frame data, List<Equation> equations, List<FamilyAndLink> likelihoods) {
        Workers workers = settings.workers();
        ModelFormula written = ModelFormula.of(
                data, equations, likelihoods, settings.weights(), column -> MissingPredictors.likelihood(data, column));
        Set<String> columns = written.columns();
        data.notes(columns).forEach(warnings::add);
        UsableRows.Selection given = written.usableRows().forFitting(data, columns, workers, warnings::add);
        MissingPredictors missing = MissingPredictors.of(given.rows(), written.inferred());
        UsableRows.Selection usable =
                new UsableRows.Selection(missing.filled(), given.kept(), given.incomplete(), given.weightless());
        ModelFormula formula = ClassPairs.of(missing.completing(written, usable.rows()), usable.rows());
        ModelFreezer.Frozen frozen = new ModelFreezer(settings, warnings::add)
                .freeze(formula, Schema.of(data, columns), new LocalRows(usable.rows(), workers));
        RegressionModel model = LatentCurves.of(withTies(frozen, usable, missing), formula, missing.names(), settings);
        EncodedRows rows = EncodedRows.of(model, usable, frozen.nesting().order(), frozen.groups(), workers);
        Nesting.Kind kind =
                model.terms().eliminated().size() > 1 ? frozen.nesting().kind() : Nesting.Kind.NESTED;
        BlockPattern pattern = missing.isEmpty()
                ? rows.pattern(kind)
                : BlockTies.toWholeRoot(model.layout()).pattern(model.layout(), kind);
        return new Prepared(new TrainingTable(rows, pattern), missing.inOrder(rows.order()));
    }

    /** The model with only those groupings eliminated whose blocks neither a series nor a missing value ties together. */
    private static RegressionModel withTies(
            ModelFreezer.Frozen frozen, UsableRows.Selection usable, MissingPredictors missing) {
        RegressionModel model = frozen.model();
        List<Integer> chain = model.terms().eliminated();
        Predicate<Integer> apart = g -> (missing.isEmpty() || g.equals(chain.get(0)))
                && SerialErrors.allowEliminating(model.terms().groupings().get(g), model, usable);
        // The rows are not sorted by the second of two crossed groupings, so it cannot be eliminated alone.
        List<Integer> kept = (frozen.nesting().kind() == Nesting.Kind.CROSSED
                        ? chain.stream().takeWhile(apart)
                        : chain.stream().filter(apart))
                .toList();
        return kept.equals(chain) ? model : model.withTerms(terms -> terms.eliminating(kept));
    }
}
