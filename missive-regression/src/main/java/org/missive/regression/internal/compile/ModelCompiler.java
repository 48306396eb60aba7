package org.missive.regression.internal.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.method.CovarianceCurvature;
import org.missive.core.internal.method.Mode;
import org.missive.regression.Method;
import org.missive.regression.Rule;
import org.missive.regression.internal.classifier.ClassifierInference;
import org.missive.regression.internal.compatibility.Compatibility;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.inference.CompiledModel;
import org.missive.regression.internal.inference.Estimate;
import org.missive.regression.internal.inference.FitAssembler;
import org.missive.regression.internal.inference.Inference;
import org.missive.regression.internal.inference.Pairings;
import org.missive.regression.internal.inference.TermMethods;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.PriorResolver;
import org.missive.regression.internal.training.RowSource;

/** Gives a frozen model its nodes and priors, refuses what the method cannot fit, and runs it on the rows' fragments. */
public final class ModelCompiler {
    /** The gain in log evidence that is near enough to the mode to start from. */
    private static final double START_TOLERANCE = 0.02;

    private final RowSource source;
    private final FitSettings settings;
    private final List<String> warnings;
    private final PriorResolver resolver;
    private final Compatibility compatibility;
    private final Inference inference;
    private final Rule rule;

    /** Takes the columns whose missing values are inferred, and the warnings so far, to which it adds. */
    public ModelCompiler(RowSource source, Set<String> inferred, FitSettings settings, List<String> warnings) {
        this.source = source;
        this.settings = settings;
        this.warnings = warnings;
        resolver = new PriorResolver(source, settings.priors());
        compatibility = Compatibility.of(source.model(), resolver.nodes(), inferred);
        compatibility.require(settings.method());
        Inference usual = Pairings.inference(settings, compatibility);
        inference = settings.method() == Method.AUTO
                        && source.model().responses().get(0).likelihood().isClassifier()
                ? new ClassifierInference()
                : usual;
        rule = Pairings.choose(settings, source.model(), inferred.isEmpty() ? inference.rules() : List.of(Rule.GVA));
    }

    public Compatibility compatibility() {
        return compatibility;
    }

    /** What makes the rows' fragments on this model's nodes. */
    public Likelihoods likelihoods() {
        return new Likelihoods(resolver.nodes(), rule, settings.workers());
    }

    /** The graph of some fragments that stand for all the rows. */
    public CompiledModel compile(List<LikelihoodFragment> likelihoods) {
        Nodes nodes = resolver.nodes();
        State start = new State();
        BlockMatrix precision = BlockMatrix.zero(source.pattern());
        likelihoods.forEach(rows -> precision.addScaled(1, rows.precision(start)));
        ModelPriors priors = resolver.resolve(precision, warnings::add);
        CompiledModel compiled = new CompiledModel(
                source, nodes, priors, rule, compatibility, likelihoods, Graphs.of(nodes, priors, likelihoods), start);
        if (compiled.graph().sites().stream().noneMatch(SiteFragment::isWorkingModel)) {
            return compiled;
        }
        List<LikelihoodFragment> starters =
                likelihoods.stream().map(LikelihoodFragment::starter).toList();
        State state = Mode.find(Graphs.of(nodes, priors, starters), start, START_TOLERANCE, Progress.SILENT)
                .run()
                .state();
        for (SiteFragment<?> site : new FactorGraph(starters, List.of()).sites()) {
            if (!likelihoods.contains(site)) {
                state.forget(site);
            }
        }
        compiled.graph().sites().stream().filter(SiteFragment::isWorkingModel).forEach(site -> site.refreshIn(state));
        return compiled.startingAt(state);
    }

    /** Runs the method. */
    public Estimate run(CompiledModel compiled) {
        return TermMethods.run(
                inference,
                compiled.startingAt(CovarianceCurvature.approach(compiled.graph(), compiled.start())),
                settings,
                warnings::add);
    }

    public Fitted conclude(Estimate estimate) {
        return FitAssembler.of(
                estimate, settings, warnings.stream().distinct().collect(Collectors.toCollection(ArrayList::new)));
    }
}
