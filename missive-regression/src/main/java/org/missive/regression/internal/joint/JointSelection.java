package org.missive.regression.internal.joint;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.training.Settings;

/** Which rows a joint model, and each of its formulas, can use. */
final class JointSelection {
    private JointSelection() {}

    /** The rows that some response can use. All need their groups, their weight and what missing predictors depend on. */
    static int[] usable(
            Frame data, List<Member> members, Set<String> inferred, Settings settings, Consumer<String> notes) {
        Set<String> common = new LinkedHashSet<>();
        for (Member member : members) {
            member.terms().groups().forEach(group -> group.grouping().forEach(part -> common.addAll(part.columns())));
            common.addAll(member.role() == Part.Role.PREDICTOR ? member.required() : Set.of());
        }
        common.addAll(settings.weights() == null ? Set.of() : Set.of(settings.weights()));
        BitSet used = new BitSet();
        Set<String> gaps = new LinkedHashSet<>();
        for (Member member :
                members.stream().filter(one -> one.role().isPrincipal()).toList()) {
            Set<String> needed = new LinkedHashSet<>(member.required());
            needed.addAll(common);
            needed.removeAll(inferred);
            needed.stream().filter(name -> data.column(name, name).anyMissing()).forEach(gaps::add);
            Arrays.stream(complete(data, needed)).forEach(used::set);
        }
        int[] kept = used.stream().toArray();

        if (kept.length < data.rows()) {
            notes.accept("dropped " + Words.count(data.rows() - kept.length, "row") + " with a missing value in "
                    + Words.list(gaps));
        }
        String weighted = settings.weights();
        if (weighted == null) {
            return kept;
        }
        double[] weights = Response.readWeights(weighted, data.select(Set.of(weighted), kept, settings.workers()));
        int[] positive = IntStream.range(0, kept.length)
                .filter(k -> weights[k] > 0)
                .map(k -> kept[k])
                .toArray();
        if (positive.length < kept.length) {
            notes.accept("dropped " + Words.count(kept.length - positive.length, "row") + " with a weight of zero");
        }
        return positive;
    }

    /** One formula's rows among the usable ones. */
    static int[] rowsOf(Member member, Frame usable, Consumer<String> notes) {
        int[] rows = complete(usable, member.required());
        refuseFew(member, rows.length);
        Set<String> predictors = new LinkedHashSet<>(member.required());
        predictors.removeAll(member.equation().plain().response().columns());
        int answered = member.role() == Part.Role.NOISE
                ? rows.length
                : complete(usable, member.equation().plain().response().columns()).length;
        if (answered > rows.length && member.role().isPrincipal()) {
            predictors.removeIf(name -> !usable.column(name, name).anyMissing());
            notes.accept(member.name() + ": left out " + Words.count(answered - rows.length, "row")
                    + " with a missing value in " + Words.list(predictors));
        }
        return rows;
    }

    private static int[] complete(Frame frame, Set<String> columns) {
        int[] rows = frame.completeRows(columns.stream().filter(frame::has).toList());
        return rows == null ? IntStream.range(0, frame.rows()).toArray() : rows;
    }

    static void refuseFew(Member member, int rows) {
        if (rows < 2) {
            throw new BadInputException(
                    member.equation().written().text(),
                    "it has " + Words.count(rows, "usable row")
                            + " and needs 2 or more; fill in its columns, or leave them out");
        }
    }
}
