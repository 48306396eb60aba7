package org.missive.regression.internal.joint;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.variable.Evaluator;
import org.missive.regression.internal.variable.Levels;
import org.missive.regression.internal.variable.TrainingRows;
import org.missive.regression.internal.variable.Variable;

/** Turns the formula of a classifier into one for each pair of classes. */
final class Contests {
    private static final int MOST_CLASSES = 10;

    private Contests() {}

    /** The members for the classes that the usable rows have. In each, the later class is the positive one. */
    static List<Member> of(Member written, Frame rows) {
        List<String> classes = Levels.sorted(labels(written, rows).present()).labels();
        if (classes.size() < 2 || classes.size() > MOST_CLASSES) {
            throw new BadInputException(
                    written.name(),
                    "it has " + Words.count(classes.size(), "distinct value") + " and the hinge family separates 2 to "
                            + MOST_CLASSES + " classes; "
                            + (classes.size() < 2 ? "check the column" : "merge some, or use a family for numbers"));
        }
        List<Member> members = new ArrayList<>();
        for (int a = 0; a < classes.size(); a++) {
            for (int b = a + 1; b < classes.size(); b++) {
                String name = classes.size() == 2 ? written.name() : classes.get(b) + "_vs_" + classes.get(a);
                members.add(written.contest(name, List.of(classes.get(a), classes.get(b))));
            }
        }
        return members;
    }

    /** The rows of a contest's two classes. */
    static int[] rowsOf(Member contest, Frame rows) {
        int[] codes = new Levels(contest.classes()).codes(labels(contest, rows));
        return IntStream.range(0, codes.length)
                .filter(row -> codes[row] != Levels.UNKNOWN)
                .toArray();
    }

    static Response response(Member contest, Frame rows, @Nullable String weights) {
        Variable value = variable(contest, rows);
        return new Response(
                contest.likelihood(),
                new Variable(value.label(), value.parts(), new Levels(contest.classes())),
                null,
                weights,
                0,
                1);
    }

    private static Variable variable(Member member, Frame rows) {
        return Variable.numeric(
                member.equation().plain().response(),
                TrainingRows.of(rows),
                member.equation().plain().response().text());
    }

    private static Column.Labels labels(Member member, Frame rows) {
        Variable value = variable(member, rows);
        return new Evaluator(rows, value.label()).labels(value.parts().get(0));
    }
}
