package org.missive.regression.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.PatternBuilder;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Schema;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.formula.Terms;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.model.Predictor;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.term.Effects;
import org.missive.regression.internal.term.GroupCurve;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.TermContext;
import org.missive.regression.internal.variable.Variable;

/**
 * Several formulas frozen on one table. Each uses the rows in which its own columns have values, so a response may be
 * missing where another is not.
 *
 * @param grouped the rows that any formula uses, with stand-ins for the predictors' missing values
 * @param origins where each of them stands in the table
 * @param rowsOf for each formula, its rows among those
 * @param parts each formula's design, on the pattern that all share
 */
record JointTraining(
        Model model,
        List<Member> members,
        GroupedRows grouped,
        int[] origins,
        MissingPredictors missing,
        List<int[]> rowsOf,
        List<Training> parts,
        List<int[]> predecessors,
        long dropped) {

    static JointTraining of(
            Frame data,
            List<Equation> equations,
            List<Likelihood> likelihoods,
            Settings settings,
            Consumer<String> notes) {
        List<Member> members = new ArrayList<>(Members.of(data, equations, likelihoods, settings.weights()));
        Map<String, Equation.Mechanism> inferred = Members.inferred(equations);
        Set<String> columns = new LinkedHashSet<>();
        members.forEach(member -> columns.addAll(member.columns()));
        if (settings.weights() != null) {
            data.column(settings.weights(), "weights");
            columns.add(settings.weights());
        }
        data.notes(columns).forEach(notes);
        Schema schema = Schema.of(data, columns);
        int[] kept = JointSelection.usable(data, members, inferred.keySet(), settings, notes);
        JointSelection.refuseFew(members.get(0), kept.length);
        Frame usable = data.select(columns, kept, settings.workers());
        GroupedRows sorted = GroupedRows.of(
                bareGroups(members),
                new TermContext(usable, Set.of(), settings.method(), notes),
                columns,
                settings.workers());
        int[] origins = sorted.order() == null ? kept : pick(kept, sorted.order());
        MissingPredictors missing = MissingPredictors.of(sorted.rows(), inferred);
        Frame rows = missing.filled();
        members.addAll(missing.members(members));
        members.forEach(member -> columns.addAll(member.columns()));

        List<int[]> rowsOf = members.stream()
                .map(member -> JointSelection.rowsOf(member, rows, notes))
                .toList();
        List<int[]> predecessors = new ArrayList<>();
        List<Integer> eliminated = new ArrayList<>(sorted.eliminated()
                .subList(
                        0,
                        missing.isEmpty()
                                ? sorted.eliminated().size()
                                : Math.min(1, sorted.eliminated().size())));
        for (int k = 0; k < members.size(); k++) {
            int[] own = rowsOf.get(k);
            int[] previous =
                    Series.predecessors(members.get(k).equation(), rows, own, origins, settings.workers(), notes);
            eliminated.removeIf(
                    g -> Series.crosses(previous, pick(sorted.codes().get(g), own)));
            predecessors.add(previous);
        }
        GroupedRows grouped =
                new GroupedRows(rows, sorted.order(), sorted.groupings(), List.copyOf(eliminated), sorted.codes());

        List<Frame> frames = rowsOf.stream()
                .map(own -> own.length == rows.rows() ? rows : rows.select(columns, own, settings.workers()))
                .toList();
        boolean several = members.stream()
                        .filter(member -> member.role() != Part.Role.NOISE
                                && member.role().isPrincipal())
                        .count()
                > 1;
        List<Model> apart = new ArrayList<>();
        for (Member member : members) {
            apart.add(freeze(member, several, frames.get(apart.size()), grouped, schema, settings, notes));
        }
        Model model = Model.joint(
                Equation.join(equations.stream()
                        .map(equation -> equation.written().text())
                        .toList()),
                apart);
        Cholesky.prepare(model.layout().transform().localSize());
        List<Training> parts = designs(model, frames, rowsOf, grouped, !missing.isEmpty());
        return new JointTraining(
                model, members, grouped, origins, missing, rowsOf, parts, predecessors, data.rows() - rows.rows());
    }

    /** The joint model with all its rows. The design and the responses are the first formula's. */
    Training whole() {
        return new Training(
                model,
                grouped.rows(),
                grouped.order(),
                parts.get(0).design(),
                parts.get(0).responses(),
                dropped);
    }

    static int[] pick(int[] values, int[] rows) {
        return Arrays.stream(rows).map(row -> values[row]).toArray();
    }

    /** An intercept for each group term, which is enough to number and order the groups. */
    private static List<Formula.Group> bareGroups(List<Member> members) {
        return members.stream()
                .flatMap(member -> member.terms().groups().stream())
                .map(group ->
                        new Formula.Group(group.text(), new Terms(true, List.of()), true, group.grouping(), List.of()))
                .toList();
    }

    private static Model freeze(
            Member member,
            boolean several,
            Frame frame,
            GroupedRows grouped,
            Schema schema,
            Settings settings,
            Consumer<String> notes) {
        TermContext context = new TermContext(frame, Set.of(), settings.method(), notes);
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
                    Effects frozen = Effects.freeze(term, frame);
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
        Predictor predictor = Training.freeze(
                member.terms(),
                new GroupedRows(frame, null, groupings, grouped.eliminated(), List.of()),
                settings,
                notes);
        Formula formula = member.equation().written();
        boolean centred =
                predictor.linear().stream().anyMatch(term -> term.product().spansConstant());
        Response response = member.role() == Part.Role.NOISE
                ? new Response(
                        member.likelihood(), new Variable("sigma", List.of(formula.response()), null), null, null, 0, 1)
                : Response.freeze(
                        formula.response(),
                        member.likelihood(),
                        settings.weights(),
                        frame,
                        predictor.offsets(frame),
                        centred);
        boolean prefixed =
                several || member.role() == Part.Role.NOISE || !member.role().isPrincipal();
        Part part = new Part(
                member.name(),
                prefixed ? member.name() + "_" : "",
                member.role(),
                member.equation().serialOrder(),
                shares);
        return new Model(formula.text(), response, predictor, schema, part);
    }

    private static List<Training> designs(
            Model model, List<Frame> frames, List<int[]> rowsOf, GroupedRows grouped, boolean fullyTied) {
        int[] blockStarts = model.layout().blockStarts();
        int rootSize = model.layout().transform().localSize();
        List<Design> own = new ArrayList<>();
        for (int k = 0; k < frames.size(); k++) {
            int[] rows = rowsOf.get(k);
            List<Strip> strips = model.parts()
                    .get(k)
                    .layout()
                    .strips(
                            frames.get(k),
                            grouped.codes().stream()
                                    .map(codes -> pick(codes, rows))
                                    .toList());
            if (strips.isEmpty()) {
                throw new BadInputException(
                        model.parts().get(k).formula(), "it has no terms; write ~ 1 for a constant");
            }
            own.add(new Design(rows.length, strips, blockStarts, rootSize));
        }
        BlockPattern pattern = union(own, blockStarts, rootSize, fullyTied);
        List<Training> parts = new ArrayList<>();
        for (int k = 0; k < frames.size(); k++) {
            Model part = model.parts().get(k);
            Frame frame = frames.get(k);
            double[] offsets = part.predictor().offsets(frame);
            // A noise level is about the response's scale, on which its intercept's prior is then centred.
            Responses responses = part.part().role() == Part.Role.NOISE
                    ? new Responses(
                            Vectors.filled(
                                    frame.rows(),
                                    model.parts().get(k - 1).response().scale()),
                            null,
                            null,
                            offsets)
                    : part.response().read(frame, offsets);
            parts.add(new Training(
                    part,
                    frame,
                    rowsOf.get(k),
                    new Design(frame.rows(), own.get(k).strips(), pattern),
                    responses,
                    0));
        }
        return parts;
    }

    /** A pattern that holds each design's. A missing value may lie anywhere, so then every block meets the whole root. */
    private static BlockPattern union(List<Design> designs, int[] blockStarts, int rootSize, boolean fullyTied) {
        PatternBuilder builder = new PatternBuilder(blockStarts, rootSize);
        int blocks = blockStarts.length - 1;
        for (int block = 0; block < blocks; block++) {
            for (Design design : designs) {
                BlockPattern own = design.pattern();
                for (int k = 0; own.blocks() > 0 && k < own.width(block) - own.size(block); k++) {
                    builder.tie(blockStarts[block], own.neighbours()[own.neighbourStarts()[block] + k]);
                }
            }
            for (int column = 0; fullyTied && column < rootSize; column++) {
                builder.tie(blockStarts[block], blockStarts[blocks] + column);
            }
        }
        return builder.build();
    }
}
