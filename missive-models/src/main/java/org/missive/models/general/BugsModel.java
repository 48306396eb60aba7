package org.missive.models.general;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Source;
import org.missive.models.internal.bugs.BugsFiles;
import org.missive.models.internal.bugs.BugsParser;
import org.missive.models.internal.unroll.ProgramLayout;

/** A model in the BUGS language, in the dialect of JAGS. It is immutable, and may be inferred on any number of data sets. */
public final class BugsModel {
    private final BugsParser.Blocks blocks;

    private BugsModel(BugsParser.Blocks blocks) {
        this.blocks = blocks;
    }

    /**
     * Reads a model from a file.
     *
     * @throws BadInputException with the line, if it cannot be parsed
     */
    public static BugsModel read(Path file) {
        return parse(BugsFiles.text(Source.of(file)), file.toString());
    }

    /** As {@link #read}, from text. */
    public static BugsModel parse(String text) {
        return parse(text, "the model");
    }

    /** As {@link #read}, from text that has a name to be used in messages. */
    public static BugsModel parse(String text, String name) {
        return new BugsModel(BugsParser.parse(name, text));
    }

    /** Infers with the default options. */
    public Posterior infer(BugsData data) {
        return infer(data, InferOptions.defaults());
    }

    /**
     * Infers all that the data do not give.
     *
     * @throws BadInputException with the line, the reason and the nearest thing that works, if the model is not covered
     * @throws CancellationException if the thread is interrupted
     */
    public Posterior infer(BugsData data, InferOptions options) {
        List<String> unused = data.arrays().keySet().stream()
                .filter(name -> !blocks.model().symbols().has(name))
                .toList();
        List<String> warnings = unused.isEmpty()
                ? List.of()
                : List.of("the model does not use " + Words.list(unused) + " from the data; check the spelling");
        return options.solve(
                blocks.model()
                        .withData(ProgramLayout.of(blocks.data().withData(data.arrays()))
                                .computed()),
                warnings);
    }
}
