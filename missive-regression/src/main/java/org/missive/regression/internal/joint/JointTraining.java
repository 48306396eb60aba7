package org.missive.regression.internal.joint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Schema;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.formula.Terms;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.term.TermContext;
import org.missive.regression.internal.training.GroupedRows;
import org.missive.regression.internal.training.Settings;
import org.missive.regression.internal.training.Training;
import org.missive.regression.internal.variable.TrainingRows;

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
                usable,
                new TermContext(TrainingRows.of(usable), Set.of(), settings.method(), notes),
                columns,
                settings.workers());
        int[] origins = sorted.order() == null ? kept : pick(kept, sorted.order());
        MissingPredictors missing = MissingPredictors.of(sorted.rows(), inferred);
        Frame rows = missing.filled();
        members.addAll(missing.members(members));
        if (members.get(0).likelihood().isClassifier()) {
            members.addAll(Contests.of(members.remove(0), rows));
        }
        members.forEach(member -> columns.addAll(member.columns()));

        List<int[]> rowsOf = members.stream()
                .map(member -> member.role() == Part.Role.CONTEST
                        ? Contests.rowsOf(member, rows)
                        : JointSelection.rowsOf(member, rows, notes))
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
        List<Model> apart = new JointFreezer(grouped, schema, missing.names(), settings, notes).freeze(members, frames);
        Model model = Model.joint(
                Equation.join(equations.stream()
                        .map(equation -> equation.written().text())
                        .toList()),
                apart);
        Cholesky.prepare(model.layout().transform().localSize());
        List<Training> parts = JointDesigns.of(model, frames, rowsOf, grouped, !missing.isEmpty());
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
}
