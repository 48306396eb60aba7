package org.missive.regression.internal.joint;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Schema;
import org.missive.regression.Factorization;
import org.missive.regression.Method;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.model.Predictor;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.term.Effects;
import org.missive.regression.internal.term.FunctionalTerm;
import org.missive.regression.internal.term.GroupCurve;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.term.TermContext;
import org.missive.regression.internal.training.GroupedRows;
import org.missive.regression.internal.training.Settings;
import org.missive.regression.internal.training.Training;
import org.missive.regression.internal.variable.TrainingRows;
import org.missive.regression.internal.variable.Variable;

/**
 * Freezes a joint model's formulas on groups that all of them share.
 *
 * @param inferred the columns whose missing values are inferred
 */
record JointFreezer(
        GroupedRows grouped, Schema schema, Set<String> inferred, Settings settings, Consumer<String> notes) {

    /** Freezes each member on its own rows. */
    List<Model> freeze(List<Member> members, List<Frame> frames) {
        boolean several = members.stream()
                        .filter(member -> member.role() != Part.Role.NOISE
                                && member.role().isPrincipal())
                        .count()
                > 1;
        List<Model> models = new ArrayList<>();
        for (Member member : members) {
            // Every contest votes on every row, so its terms are frozen on all of them.
            models.add(freeze(
                    member, several, member.role() == Part.Role.CONTEST ? grouped.rows() : frames.get(models.size())));
        }
        return models;
    }

    private Model freeze(Member member, boolean several, Frame frame) {
        TermContext context = new TermContext(TrainingRows.of(frame), Set.of(), settings.method(), notes);
        List<Grouping> groupings = new ArrayList<>();
        List<List<String>> shares = new ArrayList<>();
        for (Grouping grouping : grouped.groupings()) {
            List<Effects> effects = new ArrayList<>();
            List<String> names = new ArrayList<>();
            List<GroupCurve> curves = new ArrayList<>();
            for (Formula.Group term : member.terms().groups()) {
                if (term.grouping().stream()
                        .map(Expression::text)
                        .collect(Collectors.joining(":"))
                        .equals(grouping.label())) {
                    Effects frozen = Effects.freeze(term, context.rows());
                    if (frozen.size() > 0) {
                        effects.add(frozen);
                        names.add(member.equation().shares().getOrDefault(term.text(), ""));
                    }
                    term.curves().forEach(call -> curves.add(GroupCurve.freeze(call, context)));
                }
            }
            groupings.add(new Grouping(grouping.label(), grouping.parts(), grouping.levels(), effects, curves));
            shares.add(names);
        }
        Predictor predictor =
                Training.freeze(member.terms(), context.rows(), groupings, grouped.eliminated(), settings, notes);
        Formula formula = member.equation().written();

        Response response = member.role() == Part.Role.NOISE
                ? new Response(
                        member.likelihood(), new Variable("sigma", List.of(formula.response()), null), null, null, 0, 1)
                : member.role() == Part.Role.CONTEST
                        ? Contests.response(member, frame, settings.weights())
                        : Response.freeze(
                                formula.response(), member.likelihood(), settings.weights(), context.rows(), predictor);
        boolean prefixed =
                several || member.role() == Part.Role.NOISE || !member.role().isPrincipal();
        Part part = new Part(
                member.name(),
                prefixed ? member.name() + "_" : "",
                member.role(),
                member.equation().serialOrder(),
                shares);
        return new Model(
                formula.text(),
                response,
                hasLatentScores(member) ? withLatentScores(predictor) : predictor,
                schema,
                part);
    }

    /** Whether a formula asks for latent scores in lf(), and the method can integrate them out. */
    static boolean allowsLatentScores(Equation equation, Settings settings) {
        Factorization factorization = settings.options().factorization();
        return FunctionalTerm.asksLatent(equation.plain().right())
                && (settings.method() == Method.AUTO || settings.method() == Method.VMP)
                && (factorization == null || factorization == Factorization.NONE);
    }

    /** Rows that are tied together or incomplete, or have a noise level of their own, take the scores' means. */
    private boolean hasLatentScores(Member member) {
        return allowsLatentScores(member.equation(), settings)
                && member.role() == Part.Role.RESPONSE
                && member.equation().serial() == null
                && !member.reads(inferred);
    }

    private static Predictor withLatentScores(Predictor predictor) {
        List<PenalizedTerm> smooths = predictor.smooths().stream()
                .map(term -> term instanceof FunctionalTerm curve ? curve.asLatent() : term)
                .toList();
        return new Predictor(
                predictor.linear(), smooths, predictor.groupings(), predictor.eliminated(), predictor.offsets());
    }
}
