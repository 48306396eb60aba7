package org.missive.regression.internal.classifier;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.training.ModelFormula;
import org.missive.regression.internal.training.ResponseFormula;
import org.missive.regression.internal.variable.Evaluator;
import org.missive.regression.internal.variable.FrozenVariable;
import org.missive.regression.internal.variable.Levels;
import org.missive.regression.internal.variable.TrainingRows;

/** Turns the formula of a classifier into one for each pair of classes. */
public final class ClassPairs {
    private static final int MOST_CLASSES = 10; // the pairs grow with their square

    private ClassPairs() {}

    /** The formula with a contest for each pair of the rows' classes, if it is a classifier's. In each, the later class is the positive one. */
    public static ModelFormula of(ModelFormula formula, Frame rows) {
        ResponseFormula written = formula.responses().get(0);
        if (!written.likelihood().isClassifier()) {
            return formula;
        }
        FrozenVariable value = FrozenVariable.numeric(
                written.left(), TrainingRows.of(rows), written.left().text());
        List<String> classes = Levels.sorted(new Evaluator(rows, value.label())
                        .labels(value.parts().get(0))
                        .present())
                .labels();
        if (classes.size() < 2 || classes.size() > MOST_CLASSES) {
            throw new BadInputException(
                    written.name(),
                    "it has " + Words.count(classes.size(), "distinct value") + " and the hinge family separates 2 to "
                            + MOST_CLASSES + " classes; "
                            + (classes.size() < 2 ? "check the column" : "merge some, or use a family for numbers"));
        }
        List<ResponseFormula> contests = new ArrayList<>();
        for (int a = 0; a < classes.size(); a++) {
            for (int b = a + 1; b < classes.size(); b++) {
                String name = classes.size() == 2 ? written.name() : classes.get(b) + "_vs_" + classes.get(a);
                contests.add(written.contest(name, List.of(classes.get(a), classes.get(b))));
            }
        }
        return formula.with(contests);
    }
}
