package org.missive.regression.internal.joint;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.IncompleteRows;
import org.missive.core.internal.method.CovarianceCurvature;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.Frame;
import org.missive.regression.Method;
import org.missive.regression.Rule;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.inference.Conclusion;
import org.missive.regression.internal.inference.Estimate;
import org.missive.regression.internal.inference.Inference;
import org.missive.regression.internal.inference.Pairings;
import org.missive.regression.internal.inference.Problem;
import org.missive.regression.internal.inference.TermMethods;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.training.PriorResolver;
import org.missive.regression.internal.training.Settings;

/** Fits a model of several formulas, or one whose rows are tied together or incomplete. */
public final class JointFitter {

    private static final int MOST_REFINEMENTS = 6;

    /** The gain in log evidence that is near enough to the mode to place the missing values, or to start from. */
    private static final double ROUGH = 0.02;

    /** The share of incomplete rows that may stay coarse. */
    private static final double COARSE = 0.05;

    private static final List<Method> WITH_WORKING_CORRELATION = List.of(Method.AUTO, Method.REML, Method.ML);

    private final Settings settings;
    private final List<String> warnings = new ArrayList<>();
    private @Nullable Candidates candidates;

    private JointFitter(Settings settings) {
        this.settings = settings;
    }

    /** Whether the formulas are more than one regression of independent, complete rows. */
    public static boolean isNeeded(List<Equation> equations, List<Likelihood> likelihoods, Settings settings) {
        return equations.size() > 1
                || !equations.get(0).isPlain()
                || JointFreezer.allowsLatentScores(equations.get(0), settings)
                || likelihoods.size() > 1
                || likelihoods.get(0).isClassifier();
    }

    public static Fitted fit(Frame data, List<Equation> equations, List<Likelihood> likelihoods, Settings settings) {
        Pairings.requireJoint(settings);
        return new JointFitter(settings).run(data, equations, likelihoods);
    }

    private Fitted run(Frame data, List<Equation> equations, List<Likelihood> likelihoods) {

        boolean optimized = settings.likelihood().isClassifier() && settings.method() != Method.VMP;
        Inference inference = optimized ? new ClassifierInference() : Inference.of(settings.method());
        settings.progress().report("preparing", 0);
        JointTraining training = JointTraining.of(data, equations, likelihoods, settings, this::note);
        if (!training.missing().isEmpty() && settings.method() != Method.AUTO && settings.method() != Method.VMP) {
            throw Pairings.refusal(settings, "it would ignore that values are missing; use auto or vmp with mi()");
        }
        if (training.members().stream().anyMatch(Member::hasWorkingCorrelation)
                && !WITH_WORKING_CORRELATION.contains(settings.method())) {
            throw Pairings.refusal(
                    settings,
                    "counts with ar() have a working correlation and no joint density for it to approximate; the methods for them are "
                            + Spelling.list(WITH_WORKING_CORRELATION));
        }
        Problem problem = problem(training, rule(training, inference.rules()));
        Estimate estimate = TermMethods.run(inference, problem, settings, warnings::add);
        Fitted fitted = Conclusion.of(estimate, settings, warnings);
        return candidates == null
                ? fitted
                : fitted.with(MissingValues.of(candidates, (JointRows) problem.likelihood(), estimate));
    }

    /** The rule asked for, which must suit every response that is not Gaussian, or else the method's default. */
    private Rule rule(JointTraining training, List<Rule> offered) {
        Rule asked = settings.rule();
        List<Likelihood> ruled = training.members().stream()
                .filter(member -> member.role().isPrincipal()
                        && member.role() != Part.Role.NOISE
                        && !member.likelihood().isGaussian())
                .map(Member::likelihood)
                .toList();
        List<Rule> possible = offered.stream()
                .filter(rule -> training.missing().isEmpty()
                        ? ruled.stream().allMatch(one -> Pairings.of(rule).suits(one.anyDensity()))
                        : rule == Rule.GVA)
                .toList();
        if (asked != null && !possible.contains(asked)) {
            throw new BadInputException(
                    "rule " + Spelling.of(asked),
                    "it does not go with method " + Spelling.of(settings.method())
                            + " for every formula of this model; the rules that do are " + Spelling.list(possible));
        }
        return asked != null ? asked : possible.isEmpty() ? Rule.EP : possible.get(0);
    }

    private Problem problem(JointTraining training, Rule rule) {
        PriorResolver resolver = new PriorResolver(training.model(), training.parts(), settings.priors());
        Nodes nodes = resolver.nodes();
        TermMethods.check(nodes, settings);
        JointRows rows = JointRows.of(training, nodes, rule, settings.workers());
        candidates = training.missing().isEmpty() ? null : Candidates.first(training.missing());
        rows = candidates == null ? rows : rows.with(candidates, settings.workers());
        State start = new State();
        ModelPriors priors = resolver.resolve(rows.message(start).precision(), warnings::add);
        start = rows.startedIndependent(priors, start, ROUGH);
        for (int round = 0; candidates != null; round++) {
            IncompleteRows before = Objects.requireNonNull(rows.incomplete());
            start = Mode.find(Graphs.of(nodes, priors, rows), start, ROUGH, Progress.SILENT)
                    .run()
                    .state();
            double[] probabilities = before.probabilities(start);
            if (round > 0 && candidates.unresolved(probabilities) <= COARSE) {
                break;
            }
            if (round == MOST_REFINEMENTS) {
                warnings.add(
                        "some missing values are pinned down more tightly, or in more places, than the quadrature resolves, so the fit is rough; compare it with a fit to the complete rows");
                break;
            }
            candidates = candidates.refined(probabilities);
            rows = rows.with(candidates, settings.workers());
            IncompleteRows after = Objects.requireNonNull(rows.incomplete());
            start.forget(before);
            start.set(after, after.refresh(start));
        }
        FactorGraph graph = Graphs.of(nodes, priors, rows);
        return new Problem(
                training.whole(), nodes, priors, rule, rows, graph, CovarianceCurvature.approach(graph, start));
    }

    /** Formulas that share a term would otherwise say the same of it. */
    private void note(String warning) {
        if (!warnings.contains(warning)) {
            warnings.add(warning);
        }
    }
}
