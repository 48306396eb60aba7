package org.missive.cli.internal.general;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.core.BadInputException;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.models.general.InferOptions;
import org.missive.models.latent.HiddenMarkov;
import org.missive.models.latent.LatentModel;
import org.missive.models.latent.Samples;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** missive hmm. */
@Command(name = "hmm", sortOptions = false, description = "Fit a hidden Markov model to rows in time order.")
public final class HmmCommand extends LatentCommand {
    @Option(names = "--states", paramLabel = "N", description = "The number of states (default 2).")
    int states = 2;

    @Option(names = "--discrete", description = "Take the column as symbols, even if it holds numbers.")
    boolean discrete;

    @Option(names = "--factorized", description = "Treat the steps as independent in the posterior.")
    boolean factorized;

    public HmmCommand(Console console) {
        super(console);
    }

    @Override
    boolean symbolic(Frame table) {
        List<String> names = columns.isEmpty() ? table.names() : columns;
        return discrete || (names.size() == 1 && table.settled(names.get(0), "the model") instanceof Column.Labels);
    }

    @Override
    LatentModel fit(Samples samples, @Nullable Frame table, InferOptions options) {
        if (discrete && table == null) {
            throw new BadInputException("--discrete", "an image has no symbols; leave it out");
        }
        return HiddenMarkov.fit(samples, states, options.withFactorized(factorized));
    }
}
